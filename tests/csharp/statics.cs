using System;

static class Units {
  public const int Kilo = 1000, Mega = Kilo * Kilo;
  public static readonly string[] Names = { "B", "kB", "MB" };
  public static int First = Second + 1;
  public static int Second = 10;
}

class Ticket {
  static int issued;
  public static int Issued { get { return issued; } }
  public readonly int Number = ++issued;
  static Ticket() { Console.WriteLine("office opens"); issued = 100; }
}

class Counter<T> { public static int Count; }

class Program {
  static void Main() {
    Console.WriteLine(Units.Mega + Units.Names[2] + " " + Units.First + " " + Units.Second);
    Console.WriteLine("before");
    Console.WriteLine(new Ticket().Number + " " + new Ticket().Number + " " + Ticket.Issued);
    Counter<int>.Count += 2;
    Counter<string>.Count++;
    Console.WriteLine(Counter<int>.Count + " " + Counter<string>.Count + " " + Counter<bool>.Count);
    const double Half = 1 / 2.0;
    Console.WriteLine(Half);
  }
}
