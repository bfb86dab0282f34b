# Set a breakpoint in `reverse` with F9, press F5, and choose Show as Diagram above Variables.
class Node:
    def __init__(self, value, next=None):
        self.value = value
        self.next = next


class Tree:
    def __init__(self, key):
        self.key = key
        self.left = None
        self.right = None


def insert(tree, key):
    if tree is None:
        return Tree(key)
    if key < tree.key:
        tree.left = insert(tree.left, key)
    else:
        tree.right = insert(tree.right, key)
    return tree


def reverse(node):
    done = None
    while node:
        rest = node.next
        node.next = done
        done, node = node, rest
    return done


keys = [8, 3, 10, 1, 6, 14]
root = None
for key in keys:
    root = insert(root, key)
words = Node("one", Node("two", Node("three", Node("four"))))
words = reverse(words)
print(len(keys), "keys in the tree, and the words reversed")
