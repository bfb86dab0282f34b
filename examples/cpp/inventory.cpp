// Set a breakpoint in the loop with F9, press F5, and open `items`.
#include <iostream>
#include <string>
#include <vector>

struct Item {
  std::string name;
  int count;
  int cents;
};

int main() {
  std::vector<Item> items{{"bolt", 40, 5}, {"hinge", 6, 120}, {"handle", 2, 450}};
  int worth = 0;
  for (const Item &item : items) {
    worth += item.count * item.cents;
  }
  std::cout << items.size() << " items worth " << worth << " cents\n";
}
