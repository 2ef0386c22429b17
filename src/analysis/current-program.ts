// Brings the parser's program up to date with the disk.
import ts from 'typescript';
import { cached } from '../project/collections';
import { statOf, toPosix } from '../project/disk';
import { parseFromDisk } from '../project/source-files';
import { readTsconfig } from '../project/tsconfig';
import { analyse, type Analysis } from './analyse';
import { DiskChanges } from './disk-changes';
import { EarlierAnalysis } from './reuse/earlier-analysis';
import { keyOf, type Settings } from './settings';

export interface CurrentProgram {
  readonly analyse: (settings: Settings) => Analysis;
  /** Spares a new analysis, where the last one is of a program that differs in nothing that it has read. */
  readonly earlier?: (settings: Settings) => EarlierAnalysis | undefined;
}

/** The latest analysis under some settings. */
interface Latest {
  readonly analysis: Analysis;
  readonly program: ts.Program;
  /** How the disk differed from the parser's program at the time. */
  readonly signature: string;
  readonly standIns: WeakMap<ts.Program, EarlierAnalysis | undefined>;
}

class Updater {
  private readonly changes: DiskChanges;
  private readonly latest = new Map<string, Latest>();
  private last: { readonly parsed: ts.Program; readonly signature: string; readonly program: ts.Program } | undefined;

  constructor(private readonly tsconfig: string) {
    this.changes = new DiskChanges(tsconfig);
  }

  update(parsed: ts.Program, file: ts.SourceFile): CurrentProgram {
    const { changes, latest } = this;
    changes.noteLint(parsed, file);
    const { signature } = changes;
    const program = this.programFor(parsed);
    return {
      analyse: (settings) => {
        const before = latest.get(keyOf(settings));
        if (before?.program === program) return before.analysis;
        latest.delete(keyOf(settings));
        const analysis = analyse(program, settings, before?.signature === signature ? before.analysis : undefined);
        changes.noteReads(analysis.project, parsed);
        latest.set(keyOf(settings), { analysis, program, signature, standIns: new WeakMap() });
        return analysis;
      },
      earlier: (settings) => {
        const before = latest.get(keyOf(settings));
        if (!before || before.program === program || before.signature !== signature) return undefined;
        return cached(before.standIns, program, () => EarlierAnalysis.of(before.analysis, program));
      },
    };
  }

  private programFor(parsed: ts.Program): ts.Program {
    const { signature } = this.changes;
    // After a mere edit, the last program's list of files and its resolutions still hold.
    const before = this.last?.signature === signature ? this.last : undefined;
    if (before?.parsed === parsed) return before.program;
    this.last = signature === '' ? undefined : { parsed, signature, program: this.create(parsed, before?.program) };
    return this.last?.program ?? parsed;
  }

  private create(parsed: ts.Program, oldProgram: ts.Program | undefined): ts.Program {
    const options = parsed.getCompilerOptions();
    const host = ts.createCompilerHost(options, true);
    const kept = (name: string): ts.SourceFile | undefined => {
      const file = parsed.getSourceFile(name);
      // A second copy of a package is a stand-in for the first, which a host may not give.
      return file?.fileName === name && !this.changes.isOutdated(name) && !('redirectInfo' in file) ? file : undefined;
    };
    host.getCurrentDirectory = () => parsed.getCurrentDirectory();
    host.fileExists = (name) => kept(name) !== undefined || ts.sys.fileExists(name);
    host.getSourceFile = (name, language) => kept(name) ?? parseFromDisk(name, language);
    Object.assign(host, { useSourceOfProjectReferenceRedirect: () => true });
    const remaining = parsed.getRootFileNames().filter((name) => kept(name) ?? statOf(name));
    const rootNames = [...new Set([...remaining, ...(oldProgram?.getRootFileNames() ?? this.listedFiles())])];
    return ts.createProgram({ rootNames, options, projectReferences: parsed.getProjectReferences(), host, oldProgram });
  }

  private listedFiles(): string[] {
    return readTsconfig(this.tsconfig).parsed?.fileNames ?? [];
  }
}

const updaters = new Map<string, Updater>();

/** The parser's own program, unless the disk has changed behind it. `file`, which is being linted, is in either. */
export function currentProgram(parsed: ts.Program, file: ts.SourceFile): CurrentProgram {
  const { configFilePath: tsconfig } = parsed.getCompilerOptions();
  if (typeof tsconfig !== 'string') return fixedProgram(parsed);
  return cached(updaters, tsconfig, () => new Updater(toPosix(tsconfig))).update(parsed, file);
}

export function fixedProgram(program: ts.Program): CurrentProgram {
  return { analyse: (settings) => analyse(program, settings) };
}
