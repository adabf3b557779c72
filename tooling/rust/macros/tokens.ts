// Rust as a macro sees it: trees of tokens. The syntax tree will not do, since it leaves out a macro's keywords.

export type Token = string | Group;

export interface Group {
  /** Empty for a fragment. */
  open: string;
  tokens: Token[];
  /** What a macro matched it as, such as `ty`. The next macro takes it whole, and cannot look inside. */
  fragment?: string;
}

/** Tokens as text, with the group that starts at each offset, so that a call inside keeps its fragments. */
export interface Printed {
  text: string;
  groups: Map<number, Group>;
}

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

const TOKEN = new RegExp(
  [
    /\/\/.*|\/\*/u,
    /[bc]?r(#*)"[\s\S]*?"\1|[bc]?"(?:[^"\\]|\\[\s\S])*"/u,
    /b?'(?:[^'\\]|\\.[^']*)'/u,
    /\d\w*(?:\.(?![._\p{L}])\w*)?(?:(?<=\de)[+-]\d\w*)?/u,
    /'?(?:r#)?[\p{XID_Start}_]\p{XID_Continue}*/u,
    /<<=|>>=|\.\.[.=]?|::|[-=]>|&&|\|\||<<|>>|[-+*/%^&|=!<>]=|\S/u,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gu",
);

export function tokensOf(text: string): Token[] {
  const open: Group[] = [{ open: "", tokens: [] }];
  TOKEN.lastIndex = 0;
  for (let found = TOKEN.exec(text); found; found = TOKEN.exec(text)) {
    let [token] = found;
    const { tokens } = open[open.length - 1];
    if (token === "/*") {
      TOKEN.lastIndex = endOfComment(text, found.index);
      token = text.slice(found.index, TOKEN.lastIndex - 2);
    }
    if (/^\/[/*]/.test(token)) {
      // A macro gets a doc comment as an attribute.
      const literal = `"${token.slice(3).replace(/["\\]/g, "\\$&")}"`;
      if (/^(\/\/\/(?!\/)|\/\*\*(?!\*))/.test(token)) tokens.push("#", { open: "[", tokens: ["doc", "=", literal] });
    } else if (Object.hasOwn(CLOSERS, token)) {
      open.push({ open: token, tokens: [] });
      tokens.push(open[open.length - 1]);
    } else if (!")]}".includes(token)) {
      tokens.push(token);
    } else if (open.length > 1) {
      open.pop();
    }
  }
  return open[0].tokens;
}

/** Block comments nest. */
function endOfComment(text: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  do {
    const mark = marks.exec(text);
    if (!mark) return text.length;
    depth += mark[0] === "/*" ? 1 : -1;
  } while (depth);
  return marks.lastIndex;
}

export function print(all: Token[]): Printed {
  const groups = new Map<number, Group>();
  let text = "";

  function add(tokens: Token[]): void {
    for (const [index, token] of tokens.entries()) {
      if (index && !isJoined(tokens[index - 1], token)) text += " ";
      if (typeof token === "string") {
        text += token;
        continue;
      }
      // An expression stays in one piece, whatever operators stand around it.
      const open = token.fragment === "expr" && token.tokens.some(isOperator) ? "(" : token.open;
      if (token.open) groups.set(text.length, token);
      text += open;
      add(token.tokens);
      text += CLOSERS[open] ?? "";
    }
  }

  add(all);
  return { text, groups };
}

function isOperator(token: Token): boolean {
  return typeof token === "string" && /^([-+*/%^&|]|<<|>>|as)$/.test(token);
}

/** Where people write no space. Errors quote this text. */
function isJoined(before: Token, after: Token): boolean {
  if (before === "#" || after === "," || after === ";") return true;
  return (
    (before === "::" && isWord(after)) || (isWord(before) && !isKeyword(before) && (after === "::" || after === "!"))
  );
}

export function isWord(token: Token | undefined): token is string {
  return typeof token === "string" && /^(r#)?[\p{XID_Start}_]\p{XID_Continue}*$/u.test(token);
}

/** Those that cannot start a path. */
export function isKeyword(token: Token | undefined): boolean {
  return (
    typeof token === "string" &&
    /^(as|async|await|break|const|continue|dyn|else|enum|extern|fn|for|if|impl|in|let|loop|match|mod|move|mut|pub|ref|return|static|struct|trait|type|unsafe|use|where|while)$/.test(
      token,
    )
  );
}

export function isGroup(token: Token | undefined, open: string): token is Group {
  return typeof token === "object" && token.open === open;
}
