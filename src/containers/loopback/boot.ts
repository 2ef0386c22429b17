// The two steps of @loopback/boot that touch the disk. Its booters themselves are read from their JavaScript.
import path from 'node:path';
import picomatch from 'picomatch';
import ts from 'typescript';
import { and } from '../../conditions/condition';
import {
  argument,
  type Call,
  ClassValue,
  entriesOf,
  type Item,
  itemsOf,
  Promised,
  type Runtime,
  Unknown,
  unread,
  type Value,
} from '../../evaluator';
import { isInstalled } from '../../project/packages';

const SOURCE_EXTENSION = /\.([cm]?)tsx?$/;

/** The files under a root. Boot looks at compiled files, so a root in the output folder stands for the sources. */
function filesUnder({ project }: Runtime, root: string): { root: string; files: string[] } {
  if (isInstalled(`${root}/`)) return { root, files: ts.sys.readDirectory(root, ['.js'], ['**/node_modules']) };
  const { outDir, rootDir } = project.options;
  const isOutput = outDir !== undefined && rootDir !== undefined && `${root}/`.startsWith(`${outDir}/`);
  const folder = isOutput ? rootDir + root.slice(outDir.length) : root;
  return {
    root: folder,
    files: project.files.map(({ fileName }) => fileName).filter((name) => name.startsWith(`${folder}/`)),
  };
}

/** `discoverFiles(pattern, root)`. */
export function discoverFiles(details: Call): Value {
  const { rt, node } = details;
  const [place] = rt.trail(node);
  const unknown = unread('the files that `boot()` loads could not be told', place);
  const found = rt.flow.split(argument(details, 0), (pattern) =>
    rt.flow.split(argument(details, 1), (given) => {
      if (typeof pattern !== 'string' || typeof given !== 'string') return unknown;
      const { root, files } = filesUnder(rt, given);
      const matches = picomatch(path.posix.join('.', pattern));
      const compiled = (file: string): string => file.slice(root.length + 1).replace(SOURCE_EXTENSION, '.$1js');
      return files.length === 0 ? unknown : rt.array(files.filter((file) => matches(compiled(file))).sort());
    }),
  );
  return new Promised(rt.flow, found);
}

function exportsOf(rt: Runtime, file: string): Value {
  const source = rt.project.program.getSourceFile(file);
  if (!rt.project.owns(source)) return rt.modules.resolveForeign(`./${path.posix.basename(file)}`, file).namespace;
  const module = rt.modules.ofSource(source);
  module.load();
  return module.namespace;
}

/** `loadClassesFromFiles(files)`. */
export function loadClassesFromFiles(details: Call): Value {
  const { rt } = details;
  const classesIn = (file: Item): Item[] => {
    if (typeof file.value !== 'string') return [file];
    const entries = entriesOf(rt, exportsOf(rt, file.value));
    const mayBeClass = ({ value }: Item): boolean =>
      value instanceof ClassValue ||
      (value instanceof Unknown && value.facts.source === 'unread' && !value.facts.inputs);
    return entries
      .filter(mayBeClass)
      .map(({ value, when }) => ({ value, when: and(when, file.when), node: undefined }));
  };
  return rt.list(itemsOf(rt, argument(details, 0)).flatMap(classesIn));
}
