using System;

class Box { public int Value; public int[] Items = new int[3]; }

class Program {
  static int Say(int n) { Console.Write(n + " "); return n; }
  static bool Test(bool b) { Console.Write(b + " "); return b; }
  static Box Get(Box box) { Console.Write("get "); return box; }
  static int Sum(int a, int b, int c) { return a + b + c; }

  static void Main() {
    Console.WriteLine(Say(1) + Say(2) * Say(3));
    Console.WriteLine(Test(false) && Test(true) || Test(true) & Test(false) | Test(true) ^ Test(true));
    int i = 1;
    Console.WriteLine(i++ + i++ * ++i + " " + i);
    Console.WriteLine(Sum(i, i = 10, i--) + " " + i);
    i += i += 2;
    Console.WriteLine(i);
    var box = new Box();
    Get(box).Items[Say(1)] += Say(5);
    Get(box).Value++;
    Console.WriteLine(box.Items[1] + " " + box.Value);
    int[] a = { 0, 0, 0 };
    int k = 0;
    a[k++] = k++;
    a[k] = k = 0;
    Console.WriteLine(string.Join(",", a));
    int x, y;
    x = y = Say(4);
    x = x++;
    Console.WriteLine(x + y);
    Box first = box;
    box.Value = (box = new Box()).Value + 7;
    Console.WriteLine(first.Value + " " + box.Value);
  }
}
