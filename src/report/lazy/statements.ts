// Splits a declaration file into its top-level statements by their layout, which is many times faster than parsing.

export interface Statement {
  readonly text: string;
  /** The one name that it declares. That of an ambient module is in double quotes, as the checker has it. */
  readonly name: string | undefined;
}

const COMMENTS = /^[ \t]*(\/\*[^]*?\*\/|\/\/.*)/gm;
const BEFORE_STATEMENT = /\n(?=[^\s})\]>|&])/;
const DECLARATION =
  /^(?:export )?(?:declare )?(?:abstract )?(interface|type|class|function|namespace|(?:const )?enum|var|let|const) ([a-z$][\w$]*)[\s<(:;]/i;
const ONE_VARIABLE = /^[^,:]*(: \{(?![^]*\n\}[^;])[^]*\n\}|[^,]*);\s*$/;
const AMBIENT_MODULE = /^declare module ["']([^"'*]+)["'] \{/;

export function withoutComments(text: string): string {
  return text.replace(COMMENTS, '');
}

/** Undefined where the layout does not show where statements end. */
export function statementsIn(code: string): Statement[] | undefined {
  const texts = code.trim().split(BEFORE_STATEMENT);
  return texts.every(isWhole) ? texts.map((text) => ({ text, name: nameIn(text) })) : undefined;
}

function isWhole(text: string): boolean {
  const isOneLine = !text.trimEnd().includes('\n');
  const holdsSeveral = isOneLine && /[;}]\s*(export|declare|interface|type) /.test(text);
  return /[;}]\s*$/.test(text) && !holdsSeveral && text.split('{').length === text.split('}').length;
}

function nameIn(text: string): string | undefined {
  const [, keyword = '', name] = DECLARATION.exec(text) ?? [];
  if (name) return /^(var|let|const)$/.test(keyword) && !ONE_VARIABLE.test(text) ? undefined : name;
  const module = AMBIENT_MODULE.exec(text)?.[1];
  return module && `"${module}"`;
}
