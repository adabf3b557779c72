// The files that the reader may look at. It only ever reads them: cargo and build scripts are never run.

/** A folder's path is empty or ends in a separator. */
export interface Disk {
  /** `undefined` if there is no such file. */
  read(path: string): string | undefined;
  /** One name for a file or a folder, by whatever path it is reached. */
  identify(path: string): string;
  parentOf(folder: string): string | undefined;
  foldersIn(folder: string): string[];
  /** Where cargo keeps what it has downloaded. */
  cargoHome?: string;
}

export function folderOf(path: string): string {
  return path.replace(/[^\\/]*$/, "");
}

export function isAbsolute(path: string): boolean {
  return /^([a-z]:)?[\\/]/i.test(path);
}

/** A path that counts from `folder`, with `.` and `..` worked out. */
export function joinPath(folder: string, path: string): string {
  const parts: string[] = [];
  for (const part of (isAbsolute(path) ? path : folder + path).split(/(?<=.)[\\/]+|[\\/]/)) {
    if (part === ".." && parts.length && parts.at(-1) !== "..") {
      if (!isAbsolute(`${parts.join("/")}/`) || parts.length > 1) parts.pop();
    } else if (part !== ".") {
      parts.push(part);
    }
  }
  return parts.join("/");
}

export function subfolder(folder: string, path: string): string {
  return joinPath(folder, `${path}/`);
}

/** The folder itself, and then each one around it. */
export function* ancestors(disk: Disk, start: string): Generator<string> {
  for (let folder: string | undefined = start; folder !== undefined; folder = disk.parentOf(folder)) yield folder;
}

/** What can be done with nothing but a way to read a file. */
export function diskOver(read: Disk["read"]): Disk {
  return {
    read,
    identify: (path) => joinPath("", path),
    parentOf(folder) {
      const parent = subfolder(folder, "..");
      return parent.length < joinPath("", folder).length ? parent : undefined;
    },
    foldersIn: () => [],
  };
}
