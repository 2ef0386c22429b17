// Small applications that the tests of the report, the command and the graph page share.
import { COMPILER_OPTIONS, type Files } from '../support/project';

export const IMPORTS = `import { Inject, Injectable, Module } from '@nestjs/common'; import { ModuleRef, NestFactory } from '@nestjs/core';`;

/** With few declaration files to read, a program is quick to make. */
export function tsconfig(fields: object = {}): string {
  return JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, types: [], lib: ['es2022'] }, ...fields });
}

/** `Orders` gets `Prices`, but not `Stock`, which its module does not export. */
export const SHOP: Files = {
  'tsconfig.json': tsconfig(),
  'src/stock.ts': `${IMPORTS}
@Injectable() export class Stock {}
@Injectable() export class Prices {}
@Module({ providers: [Stock, Prices], exports: [Prices] })
export class StockModule {}`,
  'src/orders.ts': `${IMPORTS}
import { Prices, Stock } from './stock';
@Injectable()
export class Orders {
  constructor(
    stock: Stock,
    prices: Prices,
  ) {}
}`,
  'src/main.ts': `${IMPORTS}
import { Orders } from './orders';
import { StockModule } from './stock';
@Module({ imports: [StockModule], providers: [Orders] })
class AppModule {}
void NestFactory.createApplicationContext(AppModule);`,
};

/** One unreadable list hides the token of `Audit`, and another hides both of `Mailer`'s. */
export const PLUGINS: Files = {
  'tsconfig.json': tsconfig(),
  'main.ts': `${IMPORTS}
declare const auditPlugins: any[];
declare const mailPlugins: any[];
@Injectable() class Audit { constructor(@Inject('SINK') sink: unknown) {} }
@Injectable() class Mailer { constructor(@Inject('HOST') host: unknown, @Inject('PORT') port: unknown) {} }
@Module({ providers: [Audit, ...auditPlugins] }) class AuditModule {}
@Module({ providers: [Mailer, ...mailPlugins] }) class MailModule {}
@Module({ imports: [AuditModule, MailModule] }) class AppModule {}
void NestFactory.createApplicationContext(AppModule);`,
};

export const ODD_NAMES = [
  '</script>"]-->',
  'two\n::error::lines',
  '<img src=x onerror="document.title=1">',
  '%%{init: {}}%% `a` #35; \\N &lt; \u001b[31m \\',
];

/** Each odd name is a token that is provided, and with a `!` after it, one that is missing. */
export const ODDLY_NAMED: Files = {
  'tsconfig.json': tsconfig(),
  'main.ts': `${IMPORTS}
@Injectable() class Reader {
  constructor(
${ODD_NAMES.map((name, index) => `@Inject(${JSON.stringify(`${name}!`)}) p${index}: unknown,`).join('\n')}
  ) {}
}
@Module({ providers: [Reader, ...${JSON.stringify(ODD_NAMES)}.map((provide) => ({ provide, useValue: 1 }))] })
class AppModule {}
void NestFactory.createApplicationContext(AppModule);`,
};
