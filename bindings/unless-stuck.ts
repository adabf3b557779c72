/** How long closing waits for a stream that is stuck, or for one branch of a `tee` whose other branch is still read. */
const MAX_CLOSING_MS = 1000;

/** Waits for a step of closing, but not for ever. It never rejects. */
export function unlessStuck(step: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, MAX_CLOSING_MS);
    const finish = (): void => resolve(clearTimeout(timer));
    step.then(finish, finish);
  });
}
