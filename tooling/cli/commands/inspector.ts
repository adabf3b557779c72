export function inspector(): void {}
