import type { Files } from '../../support/project';
import type { Dice } from '../dice';
import { type Dialect, typeOf, writeClass } from './classes';
import { guardedEntry, runsOf, writeList, writeMain } from './idioms';
import { nestConsumer } from './nest-consumers';
import { hasClassToken, type Need, type Plan, plan, type Service } from './plan';
import { Sources } from './sources';

const FAULTS = ['not exported', 'not imported', 'not passed on', 'listed under imports'] as const;
type NestPlan = Plan<(typeof FAULTS)[number]>;

const LIBRARIES = {
  '@nestjs/common':
    'ConfigurableModuleBuilder Controller Get Global Inject Injectable Module Optional Scope UseGuards forwardRef',
  '@nestjs/core': 'APP_GUARD ModuleRef NestFactory',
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
    classDecorator: () =>
      `@Injectable(${dice.oneIn(8) && !wiring.hasCycle ? `{ scope: Scope.${dice.pick(['TRANSIENT', 'REQUEST'])} }` : ''})`,
    marks: ({ on, isOptional, isDeferred }, namesToken) => [
      ...(isOptional ? ['Optional()'] : []),
      ...(namesToken ? [`Inject(${isDeferred ? `forwardRef(() => ${on.token})` : on.token})`] : []),
    ],
    injectsProperties: true,
    injectsLists: false,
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
  sources.add('main', writeRoot(dice, dice.oneIn(2) ? modules.toReversed() : modules));
  const start = 'await NestFactory.createApplicationContext(AppModule, { logger: false, abortOnError: false });';
  sources.add('main', writeMain([start]));
  return sources.toFiles();
}

function referenceTo({ index, form }: Module): string {
  if (form === 'dynamic') return `Module${index}.register()`;
  return `${{ static: 'Module', 'shared dynamic': 'shared', 'behind a hub': 'Hub' }[form]}${index}`;
}

function writeRoot(dice: Dice, modules: readonly Module[]): string {
  const home = dice.pick(modules);
  const consumer = dice.oneIn(2) ? nestConsumer(dice, dice.pick(home.services), referenceTo(home)) : {};
  const { declarations = '', controller = '', provider = '', imported = '', members = '' } = consumer;
  return `${declarations}
@Module({ imports: [${[...modules.map(referenceTo), imported].join(', ')}], controllers: [${controller}], providers: [${provider}] })
class AppModule { ${members} }`;
}

function importsOf(module: Module, modules: readonly Module[], { has }: NestPlan): string[] {
  const wanted = module.services.flatMap(({ needs }) => needs.map(({ on }) => on));
  return modules
    .filter((other) => other !== module && !other.isGlobal)
    .filter(({ services }) => services.some((each) => wanted.includes(each) && !has('not imported', each)))
    .map((other) => (other.index < module.index ? referenceTo(other) : `forwardRef(() => ${referenceTo(other)})`));
}

function writeModule(dice: Dice, module: Module, modules: readonly Module[], wiring: NestPlan): string {
  const { index, services, isGlobal, form } = module;
  const misplaced = services.filter((each) => wiring.has('listed under imports', each) && each.provider === 'class');
  const provided = services.filter((each) => !misplaced.includes(each));
  const exported = provided.filter((each) => !wiring.has('not exported', each));
  const declarations: string[] = [];
  const list = (entries: string[]): string => writeList(dice, entries, declarations);
  const metadata = `
  imports: ${list([...importsOf(module, modules, wiring), ...misplaced.map(({ name }) => name)])},
  providers: ${list(provided.flatMap((each) => guardedEntry(dice, each, providerOf(dice, each))))},
  exports: ${list(exported.flatMap((each) => guardedEntry(dice, each, dice.oneIn(6) ? providerOf(dice, each) : each.token)))},\n`;
  const name = `Module${index}`;
  declarations.push(
    form.endsWith('dynamic')
      ? `@Module({}) export class ${name} { static register() { return { module: ${name}, global: ${isGlobal},${metadata}}; } }`
      : `${isGlobal ? '@Global() ' : ''}@Module({${metadata}}) export class ${name} {}`,
  );
  const passedOn = services.some((each) => wiring.has('not passed on', each)) ? '' : name;
  if (form === 'behind a hub')
    declarations.push(`@Module({ imports: [${name}], exports: [${passedOn}] }) export class Hub${index} {}`);
  if (form === 'shared dynamic') declarations.push(`export const shared${index} = ${name}.register();`);
  return declarations.filter(Boolean).join('\n');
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
