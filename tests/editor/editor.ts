// The editor's side of the language server protocol, talking to the real ESLint language server.
import { type ChildProcess, fork } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { openStack } from '../support/stack';
import { ENVIRONMENT } from './linted-project';

interface Message {
  readonly id?: number;
  readonly method?: string;
  readonly params?: { readonly message?: string; readonly type?: number };
  readonly result?: unknown;
  readonly error?: { readonly message: string };
}

export interface Diagnostic {
  readonly range: { readonly start: { readonly line: number } };
  readonly code?: string;
  readonly message: string;
}

const SERVER = 'vscode-langservers-extracted/bin/vscode-eslint-language-server';
const LOGGED_ERROR = 1;

export class Editor {
  private readonly server: ChildProcess;
  private readonly waiting = new Map<number, (message: Message) => void>();
  private readonly versions = new Map<string, number>();
  private readonly errors: string[] = [];
  private lastId = 0;

  private constructor(readonly dir: string) {
    const options = { cwd: dir, env: ENVIRONMENT, execArgv: [] };
    this.server = fork(openStack().require.resolve(SERVER), ['--node-ipc'], options);
    this.server.on('message', (message: Message) => {
      this.receive(message);
    });
  }

  static async start(dir: string): Promise<Editor> {
    const editor = new Editor(dir);
    const codeAction = { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } };
    await editor.request('initialize', { processId: process.pid, capabilities: { textDocument: { codeAction } } });
    editor.send({ method: 'initialized', params: {} });
    return editor;
  }

  stop(): void {
    this.server.kill();
  }

  /** Opens a file, or changes its text without saving it, and gives what the server then shows in it. */
  async diagnose(file: string, text = fs.readFileSync(path.join(this.dir, file), 'utf8')): Promise<Diagnostic[]> {
    const version = (this.versions.get(file) ?? 0) + 1;
    this.versions.set(file, version);
    const textDocument = { uri: this.uriOf(file), version, languageId: 'typescript', text };
    if (version === 1) this.send({ method: 'textDocument/didOpen', params: { textDocument } });
    else this.send({ method: 'textDocument/didChange', params: { textDocument, contentChanges: [{ text }] } });
    const { items } = (await this.request('textDocument/diagnostic', { textDocument })) as { items: Diagnostic[] };
    // A server whose lint has thrown shows no diagnostics, which would pass for a clean file.
    if (this.errors.length > 0) throw new Error(this.errors.splice(0).join('\n'));
    return items;
  }

  /** As `diagnose`, in the form `7 no-unregistered-injection`. */
  async lint(file: string, text?: string): Promise<string[]> {
    return (await this.diagnose(file, text)).map(
      ({ range, code, message }) => `${String(range.start.line + 1)} ${code?.replace('di-verify/', '') ?? message}`,
    );
  }

  /** Closes a file without saving it. */
  close(file: string): void {
    this.versions.delete(file);
    this.send({ method: 'textDocument/didClose', params: { textDocument: { uri: this.uriOf(file) } } });
  }

  async quickFixes(file: string, diagnostics: readonly Diagnostic[]): Promise<string[]> {
    const params = { textDocument: { uri: this.uriOf(file) }, range: diagnostics[0]?.range, context: { diagnostics } };
    return ((await this.request('textDocument/codeAction', params)) as { title: string }[]).map(({ title }) => title);
  }

  private uriOf(file: string): string {
    return file.startsWith('untitled:') ? file : pathToFileURL(path.join(this.dir, file)).href;
  }

  private send(message: object): void {
    this.server.send({ jsonrpc: '2.0', ...message });
  }

  private async request(method: string, params: object): Promise<unknown> {
    const id = ++this.lastId;
    const answer = new Promise<Message>((resolve) => this.waiting.set(id, resolve));
    this.send({ id, method, params });
    const { result, error } = await answer;
    if (error) throw new Error(error.message);
    return result;
  }

  private receive(message: Message): void {
    const { id, method, params } = message;
    if (method === undefined) this.waiting.get(id ?? 0)?.(message);
    else if (id !== undefined)
      this.send({ id, result: method === 'workspace/configuration' ? [this.settings()] : null });
    if (method?.startsWith('window/') && params?.type === LOGGED_ERROR) this.errors.push(params.message ?? method);
  }

  /** The defaults of VS Code's extension. */
  private settings(): object {
    return {
      validate: 'on',
      run: 'onType',
      nodePath: null,
      options: {},
      experimental: {},
      problems: {},
      rulesCustomizations: [],
      onIgnoredFiles: 'warn',
      codeAction: { disableRuleComment: { enable: false }, showDocumentation: { enable: false } },
      codeActionOnSave: { mode: 'all' },
      workspaceFolder: { name: 'project', uri: this.uriOf('.') },
    };
  }
}
