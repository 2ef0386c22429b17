// The unsaved edits of the editor's benchmark.
import fs from 'node:fs';

export const KINDS = {
  quiet: 'a quiet edit',
  consumer: "a constructor's edit",
  module: "a module's edit",
  rename: 'a renamed class',
  entry: "an entry's edit",
  sharing: "a sharing file's edit",
  effect: 'an edit with an effect',
  whole: "a shared list's edit",
};

export interface Edit {
  readonly kind: keyof typeof KINDS;
  readonly filePath: string;
  readonly text: string;
}

const LAST_PARAMETER = /(constructor\([^{]*\w),\s*(?:@\w+\([^()]*\)\s*)?[\w ]+: \w+,?\s*(\) \{)/;
const LAST_PROVIDER = /(providers: \[[^\]]*\w),\s*\w+,?\s*(\])/;
const FEATURE_CALL = /\w+\.forFeature\([^()]*\)/;
const START = /NestFactory\.create\w*\(\w+/;

/** Without end. Each edit to the wiring is taken back by the next, which is an edit to the wiring too. */
export function* editsIn(files: readonly string[]): Generator<Edit> {
  const saved = files.map((filePath) => ({ filePath, text: fs.readFileSync(filePath, 'utf8') }));
  const consumers = saved.filter(({ text }) => LAST_PARAMETER.test(text));
  const listing = saved.filter(({ text }) => LAST_PROVIDER.test(text));
  const sharing = listing.filter(({ text }) => FEATURE_CALL.test(text));
  const modules = listing.filter((each) => !sharing.includes(each));
  const entry = saved.find(({ text }) => START.test(text));
  for (let round = 0; ; round++) {
    // A prime spreads the rounds over the project.
    const pick = <T>(list: readonly T[]): T | undefined => list[(round * 7919 + (list.length >> 1)) % list.length];
    const [file, module] = [pick(consumers) ?? pick(saved), pick(modules)];
    if (!file) throw new Error('The project has no file to edit.');
    const { filePath, text } = file;
    yield { kind: 'quiet', filePath, text: `// A note\n${text}` };
    yield { kind: 'quiet', filePath, text: `${text}\nconst unused = ${round};\n` };
    yield { kind: 'quiet', filePath, text: text.replace(/\): .+ \{\n/, `$&console.log(${round});\n`) };
    if (consumers.length > 0) yield* thereAndBack('consumer', file, text.replace(LAST_PARAMETER, '$1$2'));
    if (module) yield* thereAndBack('module', module, module.text.replace(LAST_PROVIDER, '$1$2'));
    const renamed = text.replace(/export class \w+/, '$&Renamed');
    if (round % 2 === 1 && renamed !== text) yield* thereAndBack('rename', file, renamed);
    const sharer = pick(sharing);
    if (sharer) yield* thereAndBack('sharing', sharer, sharer.text.replace(LAST_PROVIDER, '$1$2'));
    if (entry && round % 2 === 0)
      yield* thereAndBack('entry', entry, entry.text.replace(START, '$&, { logger: false }'));
    if (sharer && round % 5 === 2) yield* thereAndBack('whole', sharer, sharer.text.replace(FEATURE_CALL, '$&, $&'));
    if (round % 5 === 4) yield* thereAndBack('effect', file, `${text}\nObject.assign(process, { round: ${round} });\n`);
  }
}

function thereAndBack(kind: Edit['kind'], saved: Omit<Edit, 'kind'>, text: string): Edit[] {
  return [
    { kind, ...saved, text },
    { kind, ...saved },
  ];
}
