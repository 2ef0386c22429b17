import type { Files } from '../../support/project';
import type { Dice } from '../dice';
import { type Dialect, typeOf, writeClass } from './classes';
import { guardedEntry, runsOf, writeList, writeMain } from './idioms';
import { hasClassToken, type Need, type Plan, plan, type Service } from './plan';
import { Sources } from './sources';

const FAULTS = ['not exported', 'not imported', 'listed under imports'] as const;
type NestPlan = Plan<(typeof FAULTS)[number]>;

const LIBRARIES = {
  '@nestjs/common': 'Global Inject Injectable Module Optional Scope forwardRef',
  '@nestjs/core': 'NestFactory',
};

interface Module {
  readonly index: number;
  readonly services: readonly Service[];
  readonly isGlobal: boolean;
  readonly form: 'static' | 'dynamic' | 'shared dynamic' | 'behind a hub';
}

export function nestApplication(dice: Dice): Files {
  const wiring = plan(dice, FAULTS);
  const sources = new Sources(dice, wiring, LIBRARIES);
  const dialect: Dialect = {
    classDecorator: () => `@Injectable(${dice.oneIn(10) && !wiring.hasCycle ? '{ scope: Scope.TRANSIENT }' : ''})`,
    marks: ({ on, isOptional, isDeferred }, namesToken) =>
      (isOptional ? '@Optional() ' : '') +
      (namesToken ? `@Inject(${isDeferred ? `forwardRef(() => ${on.token})` : on.token})` : ''),
    injectsProperties: true,
    inherits: '',
  };
  for (const service of wiring.services) sources.addService(service, writeClass(dice, service, dialect));
  const modules = runsOf(dice, wiring.services).map((services, index): Module => ({
    index,
    services,
    isGlobal: dice.oneIn(5),
    // A file cycle would leave a dynamic module's class undefined where `register` is called on it.
    form: wiring.hasCycle ? 'static' : dice.pick(['static', 'static', 'dynamic', 'shared dynamic', 'behind a hub']),
  }));
  for (const module of modules) sources.add(`module${module.index}`, writeModule(dice, module, modules, wiring));
  const imports = (dice.oneIn(2) ? modules.toReversed() : modules).map(referenceTo);
  sources.add('main', `@Module({ imports: [${imports.join(', ')}] })\nclass AppModule {}`);
  sources.add(
    'main',
    writeMain(['await NestFactory.createApplicationContext(AppModule, { logger: false, abortOnError: false });']),
  );
  return sources.toFiles();
}

function referenceTo({ index, form }: Module): string {
  if (form === 'dynamic') return `Module${index}.register()`;
  return `${{ static: 'Module', 'shared dynamic': 'shared', 'behind a hub': 'Hub' }[form]}${index}`;
}

function writeModule(dice: Dice, module: Module, modules: readonly Module[], { has }: NestPlan): string {
  const { index, services, isGlobal, form } = module;
  const wanted = services.flatMap(({ needs }) => needs.map(({ on }) => on));
  const imported = modules.filter(
    (other) =>
      other !== module &&
      !other.isGlobal &&
      other.services.some((each) => wanted.includes(each) && !has('not imported', each)),
  );
  const misplaced = services.filter((each) => has('listed under imports', each) && each.provider === 'class');
  const provided = services.filter((each) => !misplaced.includes(each));
  const declarations: string[] = [];
  const list = (entries: string[]): string => writeList(dice, entries, declarations);
  const reference = (other: Module): string =>
    other.index < index ? referenceTo(other) : `forwardRef(() => ${referenceTo(other)})`;
  const imports = imported.map(reference);
  const metadata = `
  imports: ${list([...imports, ...misplaced.map(({ name }) => name)])},
  providers: ${list(provided.flatMap((each) => guardedEntry(dice, each, providerOf(dice, each))))},
  exports: ${list(provided.filter((each) => !has('not exported', each)).flatMap((each) => guardedEntry(dice, each, each.token)))},\n`;
  const name = `Module${index}`;
  const text = form.endsWith('dynamic')
    ? `@Module({}) export class ${name} { static register() { return { module: ${name}, global: ${isGlobal},${metadata}}; } }`
    : `${isGlobal ? '@Global() ' : ''}@Module({${metadata}}) export class ${name} {}`;
  const hub =
    form === 'behind a hub' ? `@Module({ imports: [${name}], exports: [${name}] }) export class Hub${index} {}` : '';
  const shared = form === 'shared dynamic' ? `export const shared${index} = ${name}.register();` : '';
  return [...declarations, text, hub, shared].filter(Boolean).join('\n');
}

function providerOf(dice: Dice, service: Service): string {
  const { name, token, provider, needs } = service;
  if (provider === 'class' && hasClassToken(service) && !dice.oneIn(4)) return name;
  const parameters = needs.map(({ on }) => `need${on.index}: ${typeOf(on)}`).join(', ');
  const injected = ({ on, isOptional }: Need): string =>
    isOptional ? `{ token: ${on.token}, optional: true }` : on.token;
  const use = {
    class: `useClass: ${name}`,
    value: `useValue: new ${name}()`,
    alias: `useExisting: ${needs[0]?.on.token ?? ''}`,
    factory: `useFactory: ${dice.pick(['', 'async '])}(${parameters}) => new ${name}(), inject: [${needs.map(injected).join(', ')}]`,
  };
  return `{ provide: ${token}, ${use[provider]} }`;
}
