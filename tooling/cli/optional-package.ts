import { UsageError } from "./terminal.js";

/** Waits for the `import()` of an optional peer dependency, and says how to install the package if it is missing. */
export function optionalPackage<T>(name: string, flag: string, loading: Promise<T>): Promise<T> {
  return loading.catch(({ code, message }: NodeJS.ErrnoException) => {
    const isAbsent = code === "ERR_MODULE_NOT_FOUND";
    throw new UsageError(
      isAbsent ? `${flag} needs the ${name} package: npm install ${name}` : `${name} did not load: ${message}`,
    );
  });
}
