// A library in the Angular package format. Its top level only declares things, so each runs when it is first named.
import ts from 'typescript';
import { ALWAYS } from '../../../conditions/condition';
import { type ClassValue, evaluate, outside, type Runtime, type Value } from '../../../evaluator';
import { LibraryModule } from '../../../evaluator/modules/library-module';
import { hoistFunctions } from '../../../evaluator/syntax/statements';
import { perNode } from '../../../project/collections';
import type { LibraryFile } from '../../../project/library-files';
import { hasModifier, K } from '../../../project/syntax';
import { BundleIndex } from './bundle-index';

const MIN_BUNDLE_LENGTH = 2000;
/** A production build provides the same tokens as any other, with far fewer checks to follow. */
const BUILD_FLAGS = new Set(['ngDevMode', 'ngJitMode']);

const indexOf = perNode((file: LibraryFile) => new BundleIndex(file));

export function openBundle(rt: Runtime, file: LibraryFile, packageName: string | undefined): LibraryModule | undefined {
  const isBundle = /\/fesm\d+\//.test(file.fileName) && file.text.length >= MIN_BUNDLE_LENGTH;
  return isBundle ? new BundleModule(rt, file, packageName) : undefined;
}

class BundleModule extends LibraryModule {
  private readonly asked = new Set<string>();

  constructor(
    rt: Runtime,
    private readonly bundle: LibraryFile,
    packageName: string | undefined,
  ) {
    super(rt, bundle, packageName);
  }

  override get source(): ts.SourceFile {
    return indexOf(this.bundle).header;
  }

  override ambient(name: string, node: ts.Node): Value {
    if (BUILD_FLAGS.has(name)) return false;
    const local = this.declared(name);
    return local ? local.value : super.ambient(name, node);
  }

  /** A component's definition names all that its template uses, so reading it eagerly would read whole libraries. */
  override deferStatics(type: ClassValue): void {
    const { rt } = this;
    for (const [key, initializer] of type.node.members.flatMap(staticsOf)) {
      const get = rt.native(key, () => {
        type.define(key, this.notRead(key));
        const value = rt.attempt(() => {
          rt.frame = rt.newFrame(undefined, undefined, false);
          return evaluate(rt, initializer, type.scope.child(rt.flow, { self: type, home: type }));
        });
        type.define(key, value, initializer);
        return value;
      });
      type.props.set(key, { value: undefined, when: ALWAYS, get });
    }
  }

  protected override ownExport(name: string, node: ts.Node | undefined): Value {
    this.load();
    return indexOf(this.bundle).exported.has(name) ? this.readLocal(name).value : super.ownExport(name, node);
  }

  protected override readLocal(name: string): { value: Value } {
    return this.declared(name) ?? { value: this.notRead(name) };
  }

  private declared(name: string): { value: Value } | undefined {
    if (!this.scope.bindings.has(name) && !this.asked.has(name) && !this.importOf(name)) {
      this.asked.add(name);
      // A decorated class assigns itself to an alias as it is defined.
      for (const each of [`${name}_1`, name]) {
        for (const statement of indexOf(this.bundle).statementsFor(each)) this.runDeclaration(statement, each);
      }
    }
    return super.readLocal(name);
  }

  private runDeclaration(statement: ts.Statement, name: string): void {
    this.rt.attempt(() => {
      hoistFunctions(this.rt, [statement], this.scope);
    });
    if (ts.isVariableStatement(statement)) this.scope.declare(name, undefined);
    this.runStatement(statement);
  }

  private notRead(name: string): Value {
    return outside(`\`${name}\` could not be read from \`${this.packageName ?? this.fileName}\``, undefined, {
      source: 'unread',
    });
  }
}

/** `static key = value`, and `static { this.key = value; }` as older compilers write it. */
function staticsOf(member: ts.ClassElement): [string, ts.Expression][] {
  if (ts.isPropertyDeclaration(member)) {
    const { name, initializer } = member;
    return initializer && ts.isIdentifier(name) && hasModifier(member, K.StaticKeyword)
      ? [[name.text, initializer]]
      : [];
  }
  const statements = ts.isClassStaticBlockDeclaration(member) ? member.body.statements : [];
  return statements.flatMap((statement): [string, ts.Expression][] => {
    if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) return [];
    const { left, right } = statement.expression;
    return ts.isPropertyAccessExpression(left) ? [[left.name.text, right]] : [];
  });
}
