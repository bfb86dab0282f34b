// Press F5 to run to the breakpoint, then F10 to step and F11 to step into a call.
const { discountFor } = require('./discounts.js');

const basket = [
  { name: 'Notebook', price: 4.5, quantity: 3 },
  { name: 'Fountain pen', price: 28, quantity: 1 },
  { name: 'Ink', price: 7.5, quantity: 12 },
];

function checkout(items) {
  let total = 0;
  for (const item of items) {
    const discount = discountFor(item.quantity);
    const price = item.price * item.quantity * (1 - discount);
    total += price;
    console.log(`${item.name.padEnd(14)} ${price.toFixed(2).padStart(7)}`);
  }
  return total;
}

const total = checkout(basket);
console.log(`\x1b[1;32m${'Total'.padEnd(14)} ${total.toFixed(2).padStart(7)}\x1b[0m`);
