/** Holds requests back until the function that it gives is called. With `answers`, it is their answers that wait. */
export async function hold(page, pattern, { answers = false } = {}) {
  let release = () => {};
  const held = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(pattern, async (route) => {
    const response = answers && (await route.fetch());
    await held;
    await (response ? route.fulfill({ response }) : route.continue());
  });
  return release;
}
