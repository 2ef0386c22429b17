// The class or interface that an expression has, as far as annotations tell. The checker would first work out every
// type argument and overload on the way, which takes seconds with some libraries.
import ts from 'typescript';
import { calleeTyping } from './callback-parameters';
import { declarationsOfType, isFromMissingModule } from './declarations';
import { isNominal, lineageOf, type TypeDeclaration } from './lineage';
import { isInstalled } from './packages';
import type { Project } from './project';
import { classOfThis, declarationOfReceiver } from './receiver-declarations';
import { hasModifier, isFunctionNode, isNullish, K, promisedBy } from './syntax';

/** Undefined where only the checker can tell. */
type Written = readonly TypeDeclaration[] | undefined;

/** What comes from a module that is not found is `any`, and so is all that is had from it. */
const MISSING: Written = [];

const MAX_STEPS = 60;
/** Their names do not tell what they are, or a test may narrow them to anything. */
const OPEN_TYPES = new Set([K.ThisType, K.ImportType, K.AnyKeyword, K.UnknownKeyword, K.ObjectKeyword]);

export class WrittenTypes {
  private steps = 0;

  /** `wanted`: see `ownersOfMember`. */
  constructor(
    private readonly project: Project,
    private readonly wanted?: RegExp,
  ) {}

  /** Like `of`, and a class itself has its static members. */
  ofReceiver(node: ts.Expression): Written {
    const cast = ts.isParenthesizedExpression(node) ? node.expression : undefined;
    if (cast && ts.isAsExpression(cast) && cast.type.kind === K.AnyKeyword) return [];
    const isClass = (): boolean => ts.isIdentifier(node) && declarationsOfType(this.project, node).some(ts.isClassLike);
    return this.of(node) ?? (isClass() ? this.named(node) : undefined);
  }

  private of(node: ts.Expression, isAwaited = false): Written {
    if (++this.steps > MAX_STEPS) return undefined;
    if (ts.isNonNullExpression(node) || ts.isParenthesizedExpression(node)) return this.of(node.expression, isAwaited);
    if (ts.isAwaitExpression(node)) return this.of(node.expression, true);
    if (ts.isCallExpression(node)) return this.resultOf(node, isAwaited);
    if (isAwaited) return undefined;
    if (ts.isNewExpression(node)) return this.named(node.expression);
    if (node.kind === K.ThisKeyword) return this.named(classOfThis(node)?.name);
    if (ts.isConditionalExpression(node)) return common([this.of(node.whenTrue), this.of(node.whenFalse)]);
    if (ts.isAsExpression(node)) return this.annotated(node.type);
    if (isFallback(node)) return this.eitherOf(node);
    if (isFromMissingModule(this.project, node)) return MISSING;
    const declaration = declarationOfReceiver(this.project, node);
    if (declaration) return this.declaredBy(declaration);
    if (ts.isPropertyAccessExpression(node)) return this.ofField(node.expression, node.name.text);
    const callee = calleeTyping(this.project.types, node);
    return callee && isFromMissingModule(this.project, callee) ? MISSING : undefined;
  }

  /** A side that is of no interest, as `undefined` or `{}` may be, says nothing of the other. */
  private eitherOf({ left, right }: ts.BinaryExpression): Written {
    return [this.of(left), this.of(right)].find((side) => side?.length);
  }

  private declaredBy(declaration: ts.Node): Written {
    if (ts.isBindingElement(declaration)) {
      const { parent, propertyName, name, dotDotDotToken } = declaration;
      const whole = ts.isObjectBindingPattern(parent) && !dotDotDotToken ? parent.parent.initializer : undefined;
      return whole && this.ofField(whole, (propertyName ?? name).getText());
    }
    const { type, initializer } = declaration as Partial<ts.VariableDeclaration>;
    return type ? this.annotated(type) : initializer && this.of(initializer);
  }

  private ofField(object: ts.Expression, name: string): Written {
    const owners = this.of(object);
    if (!owners || owners === MISSING) return owners;
    const [field] = this.membersOf(owners, name);
    if (!field || !(ts.isPropertyDeclaration(field) || ts.isPropertySignature(field))) return undefined;
    // A library's type parameter would count as unwanted, whatever it stands for here.
    const found = this.declaredBy(field);
    return found?.length ? found : undefined;
  }

  private annotated(type: ts.TypeNode): Written {
    if (ts.isUnionTypeNode(type))
      return common(type.types.filter((each) => !isNullish(each)).map((each) => this.annotated(each)));
    if (ts.isImportTypeNode(type) && type.qualifier && !type.isTypeOf)
      return this.nominalAmong(this.project.types.symbolOf(type.qualifier)?.declarations ?? []);
    const nominal = ts.isTypeReferenceNode(type) ? this.named(type.typeName) : undefined;
    return nominal ?? (this.isUnwanted(type) ? [] : undefined);
  }

  private named(name: ts.Node | undefined): Written {
    const { project } = this;
    if (name && isFromMissingModule(project, name)) return MISSING;
    return this.nominalAmong(name ? declarationsOfType(project, name) : []);
  }

  private nominalAmong(all: readonly ts.Node[]): Written {
    const { project } = this;
    const alias = all.find(ts.isTypeAliasDeclaration);
    if (alias && !alias.typeParameters && ts.isTypeReferenceNode(alias.type) && ++this.steps <= MAX_STEPS)
      return this.named(alias.type.typeName);
    const declarations = all.filter(isNominal);
    // A base that is computed, as by a mixin, shows only to the checker.
    const isComputed = ({ heritageClauses }: (typeof declarations)[number]): boolean =>
      heritageClauses?.some(({ types }) =>
        types.some(({ expression }) => !declarationsOfType(project, expression).some(isNominal)),
      ) ?? false;
    return declarations.length > 0 && !declarations.some(isComputed) ? declarations : undefined;
  }

  /** Whether a type, such as `ReturnType<typeof createClient>`, is made only of what unwanted packages declare. */
  private isUnwanted(node: ts.Node): boolean {
    const { project, wanted } = this;
    if (!wanted || OPEN_TYPES.has(node.kind) || ++this.steps > MAX_STEPS) return false;
    const isUnwantedDeclaration = (declaration: ts.Node): boolean => {
      const { fileName } = declaration.getSourceFile();
      if (!isInstalled(fileName)) return ts.isTypeAliasDeclaration(declaration) && this.isUnwanted(declaration.type);
      const { name = '', dependencies, peerDependencies } = project.packages.ownerOf(fileName)?.manifest ?? {};
      return ![name, ...Object.keys({ ...dependencies, ...peerDependencies })].some((each) => wanted.test(each));
    };
    if (!ts.isEntityName(node)) return !ts.forEachChild(node, (child) => !this.isUnwanted(child));
    const declarations = declarationsOfType(project, node);
    return declarations.length > 0 && declarations.every(isUnwantedDeclaration);
  }

  private resultOf(call: ts.CallExpression, isAwaited: boolean): Written {
    const { expression: callee } = call;
    if (isFromMissingModule(this.project, callee)) return MISSING;
    const owners = ts.isPropertyAccessExpression(callee) ? this.of(callee.expression) : undefined;
    if (owners === MISSING) return owners;
    // An unwanted object gives more of its like, unless it is told what to give.
    if (owners?.length === 0) return call.typeArguments || call.arguments.some(isFunctionNode) ? undefined : owners;
    const declarations = owners
      ? this.membersOf(owners, (callee as ts.PropertyAccessExpression).name.text)
      : this.declarationsOf(callee);
    const overloads = declarations.filter((each) => !ts.isModuleDeclaration(each)).map(signatureOf);
    return common(overloads.map((signature) => signature && this.returnedBy(signature, call, isAwaited)));
  }

  private membersOf(owners: readonly TypeDeclaration[], name: string): ts.Node[] {
    return owners
      .flatMap((owner) => lineageOf(this.project, owner))
      .flatMap((owner): readonly ts.NamedDeclaration[] => (isNominal(owner) ? owner.members : []))
      .filter((member) => (member.name as ts.Identifier | undefined)?.text === name);
  }

  /** Of a function, or of a member of a class or a constant with a capital, which the checker knows without inference. */
  private declarationsOf(callee: ts.Expression): readonly ts.Node[] {
    const head = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
    const isCheap = ts.isIdentifier(head) && (head === callee || /^[A-Z]/.test(head.text));
    return (isCheap ? this.project.types.symbolOf(callee)?.declarations : undefined) ?? [];
  }

  private returnedBy(signature: ts.SignatureDeclaration, call: ts.CallExpression, isAwaited: boolean): Written {
    const { type: result, typeParameters = [], parameters } = signature;
    const returned = result ? undefined : soleResultOf(signature);
    if (returned)
      return isAwaited || !hasModifier(signature, K.AsyncKeyword) ? this.of(returned, isAwaited) : undefined;
    const type = isAwaited ? promisedBy(result) : result;
    if (!type) return undefined;
    const argument = this.typeArgumentFor(type, signature.parent, call.expression);
    const held = argument && this.annotated(argument);
    if (held?.length) return held;
    const name = type.getText();
    const index = [...typeParameters].findIndex((each) => each.name.text === name);
    if (index < 0) return ts.isTypeReferenceNode(type) ? this.named(type.typeName) : undefined;
    const isInferred = parameters.some((each) => each.type?.getText().split(/\W+/).includes(name));
    const given = call.typeArguments?.[index] ?? (isInferred ? undefined : typeParameters[index]?.default);
    return given && this.annotated(given);
  }

  /** `Shelf` for the `V | undefined` of `shelves.get`, where that is declared as a `Map<string, Shelf>`. */
  private typeArgumentFor(result: ts.TypeNode, owner: ts.Node, callee: ts.Expression): ts.TypeNode | undefined {
    const [type, other] = ts.isUnionTypeNode(result) ? result.types.filter((each) => !isNullish(each)) : [result];
    if (!type || other || !isNominal(owner) || !ts.isPropertyAccessExpression(callee)) return undefined;
    const parameter =
      owner.typeParameters && ts.isTypeReferenceNode(type) && this.project.types.symbolOf(type.typeName);
    const index = parameter ? owner.typeParameters.findIndex((each) => parameter.declarations?.includes(each)) : -1;
    const receiver = index < 0 ? undefined : declarationOfReceiver(this.project, callee.expression);
    const { initializer, type: written = initializer } = (receiver ?? {}) as Partial<ts.VariableDeclaration>;
    if (!written || !(ts.isTypeReferenceNode(written) || ts.isNewExpression(written))) return undefined;
    const name = ts.isNewExpression(written) ? written.expression : written.typeName;
    return declarationsOfType(this.project, name).includes(owner) ? written.typeArguments?.[index] : undefined;
  }
}

/** `a ?? b` or `a || b`, whose sides are of a kind. */
function isFallback(node: ts.Node): node is ts.BinaryExpression {
  const operator = ts.isBinaryExpression(node) ? node.operatorToken.kind : undefined;
  return operator === K.QuestionQuestionToken || operator === K.BarBarToken;
}

function signatureOf(declaration: ts.Node): ts.SignatureDeclaration | undefined {
  if (ts.isFunctionLike(declaration)) return ts.isAccessor(declaration) ? undefined : declaration;
  const { type, initializer = declaration } = declaration as Partial<ts.VariableDeclaration>;
  const written = type ?? initializer;
  return ts.isFunctionLike(written) ? written : undefined;
}

/** The expression of a function that does nothing but return one. */
function soleResultOf(signature: ts.SignatureDeclaration): ts.Expression | undefined {
  const body =
    isFunctionNode(signature) && !signature.typeParameters && !signature.asteriskToken ? signature.body : undefined;
  if (!body || !ts.isBlock(body)) return body;
  const [first] = body.statements;
  return first && ts.isReturnStatement(first) ? first.expression : undefined;
}

/** What all of several alternatives are. */
function common([first, ...others]: readonly Written[]): Written {
  return others.every((each) => each && each[0] === first?.[0]) ? first : undefined;
}
