// Whether Angular's compiler builds the project. Without it, constructor parameters depend on emitted metadata.
import type ts from 'typescript';
import { shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';

const REFLECT_POLYFILL = /reflect-metadata|core-js|@abraham\/reflection|^@nestjs\//;

export class Compilation {
  /** The project loads the JIT compiler itself, and no build step of Angular's is installed. */
  readonly isUncompiled: boolean;
  /** The files that finish running before `Reflect.metadata` exists. */
  private readonly early = new Set<ts.SourceFile>();

  constructor(private readonly project: Project) {
    const loaders = project.files.filter((file) => project.importsPackage(file, '@angular/compiler'));
    this.isUncompiled =
      loaders.length > 0 && loaders.every(({ fileName }) => !project.packages.find('@angular/compiler-cli', fileName));
    const [entry, ...others] = this.isUncompiled ? project.imports.entries : [];
    // With several entries, one may set up for the others.
    if (entry && others.length === 0 && !project.isTest(entry)) this.loadsPolyfill(entry, new Set());
  }

  mayLackTypes(file: ts.SourceFile): boolean {
    return this.early.has(file) || (this.isUncompiled && !this.project.options.emitDecoratorMetadata);
  }

  /** Why the types of a file's constructor parameters do not reach Angular, if they do not. */
  whyNoTypes(file: ts.SourceFile): string | undefined {
    if (!this.early.has(file)) return undefined;
    return this.project.options.emitDecoratorMetadata
      ? "The JIT compiler reads this type through `reflect-metadata`, which is not loaded yet. Make it the entry file's first import."
      : 'The JIT compiler cannot read this type, since `emitDecoratorMetadata` is off. Turn it on and import `reflect-metadata`.';
  }

  private loadsPolyfill(file: ts.SourceFile, begun: Set<ts.SourceFile>): boolean {
    const { project } = this;
    if (begun.has(file)) return false;
    begun.add(file);
    for (const [statement, { text }] of shapeOf(file).specifiers) {
      const next = project.imports.loadsOf(file).get(statement);
      if (next ? this.loadsPolyfill(next, begun) : REFLECT_POLYFILL.test(text)) return true;
    }
    // It may be loaded by a call.
    project.reads.patterns.add(REFLECT_POLYFILL);
    if (REFLECT_POLYFILL.test(file.text)) return true;
    this.early.add(file);
    return false;
  }
}
