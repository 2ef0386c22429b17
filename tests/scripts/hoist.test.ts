import { expect, test } from 'vitest';
import { hoistCompilerMembers } from '../../scripts/build/hoist';

const TABLES = 'var typescript_default = load();\nvar K = typescript_default.SyntaxKind;';

test('constant members become variables, and texts and other members stay', () => {
  const use = 'run(typescript_default.isBlock(K.Block), "K.Block", other.K.Block, typescript_default.sys);';
  expect(hoistCompilerMembers(`${TABLES}\n${use}`).split('\n')).toEqual([
    'var typescript_default = load();',
    'var typescript_default$isBlock = typescript_default.isBlock;',
    'var K = typescript_default.SyntaxKind;',
    'var K$Block = K.Block;',
    'run(typescript_default$isBlock(K$Block), "K.Block", other.K.Block, typescript_default.sys);',
  ]);
});

test.for(['', 'var K;'])('a bundle that names a table otherwise, or fills it later, is refused', (rest) => {
  expect(() => hoistCompilerMembers(`var typescript_default = load();${rest}`)).toThrow('does not define K');
});
