using System;
using System.Collections.Generic;

class Account {
  int balance = 10;
  public Func<int, int> Depositor(int fee) { return amount => balance += amount - fee; }
}

class Program {
  static Func<int> Counter(int start) { return () => start++; }

  static void Main() {
    Func<int> a = Counter(5), b = Counter(50);
    Console.WriteLine($"{a()} {a()} {b()} {a()}");
    var actions = new List<Action>();
    for (int i = 0; i < 3; i++) {
      int copy = i;
      actions.Add(() => Console.Write($"{i}{copy++} "));
    }
    foreach (char c in "xy") actions.Add(delegate { Console.Write(c); });
    foreach (Action action in actions) action();
    actions[0]();
    Console.WriteLine();
    int shared = 1;
    Action twice = () => shared *= 2;
    Func<Func<int>> reader = () => () => shared;
    twice();
    shared += 3;
    twice();
    Console.WriteLine(reader()());
    Func<int, int> factorial = null;
    factorial = n => n <= 1 ? 1 : n * factorial(n - 1);
    Console.WriteLine(factorial(10));
    Func<int, int> deposit = new Account().Depositor(1);
    Console.WriteLine(deposit(5) + " " + deposit(5));
  }
}
