const tiers = [
  { from: 10, rate: 0.2 },
  { from: 3, rate: 0.1 },
];

/**
 * The share taken off the price for buying several.
 * @param {number} quantity
 */
function discountFor(quantity) {
  const tier = tiers.find(({ from }) => quantity >= from);
  return tier?.rate ?? 0;
}

module.exports = { discountFor };
