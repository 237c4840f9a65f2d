using System;
using System.Collections.Generic;

class Log { public static int Say(string text) { Console.WriteLine(text); return text.Length; } }

class Base {
  protected int first = Log.Say("base field");
  public Base() : this(Log.Say("base argument")) { Log.Say("base()"); }
  public Base(int n) { Log.Say("base(" + n + ")"); Describe(); }
  public virtual void Describe() { Log.Say("base describes"); }
}

class Derived : Base {
  int second = Log.Say("derived field");
  readonly string late;
  public Derived() { late = "set"; Log.Say("derived()"); }
  public Derived(string text) : base(text.Length) { late = text; }
  public override void Describe() { Log.Say($"derived describes {first} {second} [{late}]"); }
}

class Point {
  public int X, Y = 5;
  public List<int> Tags = new List<int>();
  public string Name { get; set; }
}

class Program {
  static void Main() {
    new Derived().Describe();
    new Derived("abc").Describe();
    var point = new Point { X = 1, Name = "p", Tags = { 4, 5 } };
    Console.WriteLine($"{point.X} {point.Y} {point.Name} {point.Tags.Count}");
  }
}
