// What Nest builds, or is asked for, besides providers.
import type { Dice } from '../dice';
import { typeOf } from './classes';
import type { Service } from './plan';

export interface Consumer {
  readonly declarations?: string;
  readonly controller?: string;
  readonly provider?: string;
  readonly imported?: string;
  /** Members of the module's class. */
  readonly members?: string;
}

/** Something in a module that asks for a service. */
export function nestConsumer(dice: Dice, service: Service, ownModule: string): Consumer {
  const { token } = service;
  const constructor = `constructor(@Inject(${token}) readonly wanted: ${typeOf(service)}) {}`;
  const guard = `@Injectable() class Guard { ${constructor} canActivate() { return true; } }`;
  const factory = `useFactory: (wanted: ${typeOf(service)}) => ({}), inject: [${token}]`;
  const lookUp = `this.ref.${dice.pick([`get(${token})`, `get(${token}, { strict: false })`])}`;
  return dice.pick<Consumer>([
    { declarations: `@Controller() class Routes { ${constructor} }`, controller: 'Routes' },
    { declarations: `${guard}\n@UseGuards(Guard) @Controller() class Routes {}`, controller: 'Routes' },
    {
      declarations: `${guard}\n@Controller() class Routes { @UseGuards(Guard) @Get() list() {} }`,
      controller: 'Routes',
    },
    { declarations: guard, provider: '{ provide: APP_GUARD, useClass: Guard }' },
    { members: constructor },
    { members: `constructor(private readonly ref: ModuleRef) {} onModuleInit() { ${lookUp}; }` },
    {
      declarations: `const { ConfigurableModuleClass } = new ConfigurableModuleBuilder<object>().build();
@Module({}) class Feature extends ConfigurableModuleClass {}`,
      imported: `Feature.registerAsync({ imports: [${dice.oneIn(4) ? '' : ownModule}], ${factory} })`,
    },
  ]);
}
