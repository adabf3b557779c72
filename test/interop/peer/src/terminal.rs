//! A pseudo-terminal, which stands in for a serial port.

use std::ffi::CStr;
use std::fs::File;
use std::os::fd::FromRawFd;
use std::ptr::null_mut;

/// Prints the path of a new raw terminal, and returns its other end.
pub fn open() -> File {
    let (mut ours, mut theirs) = (0, 0);
    // SAFETY: every pointer is to a live local or null, as these calls allow. `theirs` is left open, so
    // that the line stays up between users.
    unsafe {
        assert_eq!(libc::openpty(&mut ours, &mut theirs, null_mut(), null_mut(), null_mut()), 0);
        let mut settings = std::mem::zeroed();
        libc::tcgetattr(theirs, &mut settings);
        libc::cfmakeraw(&mut settings);
        libc::tcsetattr(theirs, libc::TCSANOW, &settings);
        println!("{}", CStr::from_ptr(libc::ttyname(theirs)).to_str().unwrap());
        File::from_raw_fd(ours)
    }
}
