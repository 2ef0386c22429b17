import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { diVerify } from '../cli/command';
import { IMPORTS, ODD_NAMES, ODDLY_NAMED, SHOP, tsconfig } from '../report/applications';
import { createProject } from '../support/project';

const MODULES = 63;

/** Each module has one service, and imports up to six of the modules before it. */
function largeApplication() {
  const modules = Array.from({ length: MODULES }, (_, index) => {
    const imports = [2, 3, 5, 7, 11, 13].map((step) => `Area${Math.floor(index / step)}Module`);
    return `@Injectable() class Area${index}Service {}
      @Module({ imports: [${index > 0 ? [...new Set(imports)].join() : ''}], providers: [Area${index}Service] })
      class Area${index}Module {}`;
  });
  const main = `${IMPORTS}${modules.join('\n')}
    @Module({ imports: [${modules.map((_, index) => `Area${index}Module`).join()}] }) class AppModule {}
    void NestFactory.createApplicationContext(AppModule);`;
  return { 'tsconfig.json': tsconfig(), 'main.ts': main };
}

function findChromium() {
  const name = process.env.CHROMIUM ?? 'chromium';
  const candidates = (process.env.PATH ?? '').split(path.delimiter).map((folder) => path.resolve(folder, name));
  const found = candidates.find((file) => fs.existsSync(file));
  if (!found) throw new Error('Install chromium, or set CHROMIUM to the path of a Chrome or Chromium.');
  return found;
}

let browser: Browser;

beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium() });
});

afterAll(() => browser.close());

/** Opens a project's page. The test fails if the page logs an error or asks for anything besides itself. */
async function open(files) {
  const { dir } = createProject(files);
  expect(diVerify(dir, 'graph', '--output', 'wiring.html')).toMatchObject({ status: 0, stderr: '' });
  const url = pathToFileURL(path.join(dir, 'wiring.html')).href;
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const events: string[] = [];
  page.on('pageerror', (error) => events.push(error.message));
  page.on('console', (message) => events.push(message.text()));
  page.on('request', (request) => events.push(request.url()));
  onTestFinished(() => {
    expect(events).toEqual([url]);
  });
  await page.goto(url);
  return page;
}

test('a broken edge is red and shows its message', async () => {
  const page = await open(SHOP);
  const stroke = await page.locator('.edge.broken > path').evaluate((edge) => getComputedStyle(edge).stroke);
  expect(stroke).toBe('rgb(220, 38, 38)');
  const lines = await page.locator('.edge.broken text').allTextContents();
  expect(lines.join(' ')).toContain('`Stock` is not available to `Orders` in `AppModule`.');
  await page.locator('aside').getByRole('button', { name: 'Orders' }).click();
  expect(await page.locator('.box.selected .title').textContent()).toBe('AppModule');
});

test('a large application is readable, and its modules open and can be searched', async () => {
  const page = await open(largeApplication());
  const boxes = await page
    .locator('.box rect')
    .evaluateAll((all) => all.map((box) => box.getBoundingClientRect().toJSON()));
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  expect(boxes).toHaveLength(MODULES + 1);
  expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
  expect(Math.min(...boxes.map(({ height }) => height))).toBeGreaterThan(17);

  const rows = page.locator('.box .row');
  const box = page.locator('main').getByRole('button', { name: 'Area60Module' });
  expect(await rows.count()).toBe(0);
  await box.click();
  expect(await rows.allTextContents()).toEqual(['Area60Service']);
  expect(await page.locator('.edge.outgoing').count()).toBe(6);
  await page.keyboard.press('Enter');
  expect(await rows.count()).toBe(0);

  const fewer = await page.locator('.edge').count();
  await page.getByLabel('Every import').check();
  expect(await page.locator('.edge').count()).toBeGreaterThan(fewer);

  await page.getByRole('searchbox').fill('area41serv');
  expect(await page.locator('.box:not(.faded) text').allTextContents()).toEqual(['Area41Module', 'Area41Service']);
});

test('names stay text', async () => {
  const page = await open(ODDLY_NAMED);
  const rows = await page.locator('.box .row').allTextContents();
  expect(rows).toEqual(expect.arrayContaining([`'${ODD_NAMES[0] ?? ''}'`, `'${ODD_NAMES[2] ?? ''}'`]));
  expect(await page.locator('.box.missing').count()).toBe(ODD_NAMES.length);
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.locator('script').count()).toBe(2);
  expect(await page.title()).toBe('Wiring of AppModule');
});
