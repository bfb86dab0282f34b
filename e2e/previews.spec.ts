// What only a browser can show: that the hub's headers keep previews apart.
import { expect, test } from '@playwright/test';
import { openStandIn, started } from '../server/test/proxy/stand-in.ts';
import { openHub } from '../server/test/support/hub.ts';

test("a preview's scripts run on its own origin, and can't ride on a login elsewhere", async ({ page, context }) => {
  const gateway = await openStandIn();
  const hub = await openHub({ spawner: gateway.spawner });
  try {
    const ann = await hub.user('Ann');
    const [id, other] = [await started(ann), await started(ann)];
    await context.addCookies([...ann.cookies].map(([name, value]) => ({ name, value, url: hub.url.href })));
    const headers = { 'content-type': 'text/html', 'set-cookie': 'own=1; Path=/' };
    gateway.onRequest = (_request, response) =>
      response.writeHead(200, headers).end('<script>localStorage.ran = 1</script>');

    await page.goto(`${hub.url}preview/${other}/3000/`);
    const victim = new URL(page.url()).origin;
    await page.goto(`${hub.url}preview/${id}/3000/`);
    expect(await page.evaluate(() => [localStorage.ran, document.cookie])).toEqual(['1', 'own=1']);
    gateway.seen.length = 0;
    const ride = async (targets) => {
      const sent = targets.flatMap((target) =>
        ['GET', 'POST'].map((method) =>
          fetch(`${target}api/ride`, { method, mode: 'no-cors', credentials: 'include' }),
        ),
      );
      await Promise.allSettled(sent);
    };
    await page.evaluate(ride, [`${victim}/`, `${hub.url}w/${other}/`, '/own/']);
    const rides = gateway.seen.map(({ url }) => url).filter((url) => url.endsWith('ride'));
    expect(rides).toEqual(['/own/api/ride', '/own/api/ride']);
  } finally {
    await hub.close();
    gateway.close();
  }
});
