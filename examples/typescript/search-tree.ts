// Set a breakpoint in `insert` with F9, press F5, and watch the call stack grow.
interface Tree {
  value: number;
  left?: Tree;
  right?: Tree;
}

function insert(tree: Tree | undefined, value: number): Tree {
  if (!tree) return { value };
  const side = value < tree.value ? 'left' : 'right';
  tree[side] = insert(tree[side], value);
  return tree;
}

function inOrder(tree: Tree | undefined): number[] {
  return tree ? [...inOrder(tree.left), tree.value, ...inOrder(tree.right)] : [];
}

let root: Tree | undefined;
for (const value of [8, 3, 10, 1, 6, 14, 4]) {
  root = insert(root, value);
}
console.log(inOrder(root).join(' < '));
