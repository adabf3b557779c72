pub use measures::Heat as Passed;
