import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Diagram } from '../../report/diagram';

/** One page that needs no network. Names reach it only as JSON, and its script writes them only as text. */
export function toHtml(diagrams: readonly Diagram[]): string {
  const script = asset('graph-page.js');
  const style = asset('graph-page.css');
  const data = JSON.stringify(diagrams).replace(/[<>&]/g, (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Wiring</title>
<style>${style}</style>
</head>
<body>
<header>
<select id="root" aria-label="Application"></select>
<input id="search" type="search" placeholder="Find a module or a provider" aria-label="Find a module or a provider">
<label><input id="libraries" type="checkbox"> Libraries</label>
<label title="An import is left out when a chain of others leads to the same module"><input id="all-imports" type="checkbox"> Every import</label>
<span id="summary" role="status"></span>
<button id="zoom-out" aria-label="Zoom out">&minus;</button>
<button id="zoom-in" aria-label="Zoom in">+</button>
<button id="fit">Fit</button>
</header>
<main id="canvas"></main>
<aside id="panel"></aside>
<script id="data" type="application/json">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}

/** The build puts the page's script, with the layout library in it, beside the command. */
function asset(name: string): string {
  return fs.readFileSync(path.join(__dirname, name), 'utf8');
}

function hash(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}
