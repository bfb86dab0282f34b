import axe from 'axe-core';

/** What axe finds serious or critical on the page as it is now, a line for each element. */
export async function seriousFindings(page) {
  // Evaluated, not added as a script, which the page's content security policy would refuse.
  if (!(await page.evaluate('Boolean(window.axe)'))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 160)} ${failureSummary}`),
    );
}
