/**
 * Some C that many types use. Each is written once for all the headers that a program includes, whichever
 * version wrote them. So a change in what a function takes or does needs a new name for it and its section.
 */
export interface Section {
  /** Its guard is `POSTCARD_` and this. */
  name: string;
  code: string;
}
