// Splits a declaration file into its top-level statements by their layout, which is many times faster than parsing.

export interface Statement {
  readonly text: string;
  /** The one name that it declares. That of an ambient module is in double quotes, as the checker has it. */
  readonly name: string | undefined;
}

const COMMENTS = /^[ \t]*(\/\*[^]*?\*\/|\/\/.*)/gm;
const LEFT_OPEN = /^[^`\n]*(`[^`\n]*`[^`\n]*)*`[^`\n]*$|\s\/\*(?!.*\*\/)/m;
const BEFORE_STATEMENT = /\n(?=[^\s})\]>|&])/;
const NEXT_STATEMENT = /;\s*\S|[}\n]\s*(import|export|declare|interface|type)(\s+[\w$]|\s*[{*=])/;
const DECLARATION =
  /^(?:export )?(?:declare )?(?:abstract )?(interface|type|class|function|namespace|(?:const )?enum|var|let|const) ([a-z$][\w$]*)[\s<(:;]/i;
const ONE_VARIABLE = /^[^,:]*(: \{(?![^]*\n\}[^;])[^]*\n\}|[^,]*);\s*$/;
const AMBIENT_MODULE = /^declare module ["']([^"'*]+)["'] \{/;

/** Drops the comments that start a line. Undefined where one of them may be the inside of a template or of another. */
export function withoutComments(text: string): string | undefined {
  const code = text.replace(COMMENTS, '');
  return LEFT_OPEN.test(code) ? undefined : code;
}

/** Undefined where the layout does not show where statements end. */
export function statementsIn(code: string): Statement[] | undefined {
  const texts = code.trim().split(BEFORE_STATEMENT);
  return texts.every(isWhole) ? texts.map((text) => ({ text, name: nameIn(text) })) : undefined;
}

function isWhole(text: string): boolean {
  const outside = outsideBraces(text);
  return outside !== undefined && /[;}]\s*$/.test(outside) && !NEXT_STATEMENT.test(outside);
}

/** Some code with all its braces emptied. Undefined where they do not pair up. */
export function outsideBraces(code: string): string | undefined {
  let [outside, from, depth] = ['', 0, 0];
  for (const { 0: brace, index } of code.matchAll(/[{}]/g)) {
    if (brace === '}') [from, depth] = [index, depth - 1];
    else if (depth++ === 0) outside += code.slice(from, index + 1);
  }
  return depth === 0 ? outside + code.slice(from) : undefined;
}

function nameIn(text: string): string | undefined {
  const [, keyword = '', name] = DECLARATION.exec(text) ?? [];
  if (name) return /^(var|let|const)$/.test(keyword) && !ONE_VARIABLE.test(text) ? undefined : name;
  const module = AMBIENT_MODULE.exec(text)?.[1];
  return module && `"${module}"`;
}
