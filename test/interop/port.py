"""A pseudo-terminal in its default mode, standing for a device.

It prints the port's path, and then answers each line of its input with one line:
  send HEX   writes bytes to the port
  take       the hex of what the port has sent since the last take
  mode       the port's settings
  hangup     closes the device
"""

import os
import select
import sys
import termios

device, port = os.openpty()
print(os.ttyname(port), flush=True)
for line in sys.stdin:
    command, *rest = line.split()
    answer = ""
    if command == "send":
        os.write(device, bytes.fromhex(rest[0]))
    elif command == "take":
        while select.select([device], [], [], 0.2)[0]:
            answer += os.read(device, 4096).hex()
    elif command == "mode":
        settings = termios.tcgetattr(port)
        answer = f"{'lines' if settings[3] & termios.ICANON else 'raw'} {settings}"
    elif command == "hangup":
        os.close(device)
    print(answer, flush=True)
