import ts from 'typescript';

/** A file's text after each of the small edits that someone at work on it might make. */
export function editsOf(file: ts.SourceFile): string[] {
  const { text, statements } = file;
  const replaced = (from: number, to: number, by = ''): string => text.slice(0, from) + by + text.slice(to);
  const bodies = statements
    .flatMap((statement): readonly ts.Node[] => (ts.isClassDeclaration(statement) ? statement.members : [statement]))
    .flatMap((node) => (ts.isMethodDeclaration(node) || ts.isFunctionDeclaration(node) ? (node.body ?? []) : []));
  const middle = statements[statements.length >> 1]?.getStart() ?? 0;
  const removable = [
    ...statements.filter((each) => !ts.isImportDeclaration(each)),
    ...bodies.flatMap((body) => body.statements),
  ];
  const texts = [
    replaced(middle, middle, '// A note\n\n'),
    ...bodies.map(({ pos, end }) => replaced(pos, end, ' {}')),
    ...removable.map(({ pos, end }) => replaced(pos, end)),
  ];
  return [...new Set(texts)].filter((each) => each !== text);
}
