using System;

class BankException : Exception {
  public int Shortfall { get; }
  public BankException(int shortfall) : base("short by " + shortfall) { Shortfall = shortfall; }
}

class Program {
  static void Throw(int kind) {
    switch (kind) {
      case 0: throw new BankException(7);
      case 1: throw new ArgumentNullException();
      case 2: throw new InvalidOperationException("outer", new FormatException("inner"));
      case 3: Console.WriteLine(1 / (kind - 3)); break;
      case 4: throw new NotSupportedException("never");
      case 5: throw null;
    }
  }

  static void Main() {
    for (int kind = 0; kind < 7; kind++) {
      try {
        try { Throw(kind); Console.WriteLine("fine"); }
        catch (BankException e) { Console.WriteLine(e.Message + " " + e.Shortfall); }
        catch (ArgumentException e) { Console.WriteLine("argument: " + e.GetType().Name); }
        catch (InvalidOperationException e) { Console.WriteLine(e.InnerException.Message); throw; }
        catch (ArithmeticException e) { throw new Exception("wrapped", e); }
      }
      catch (NullReferenceException) { Console.WriteLine("null thrown"); }
      catch (Exception e) when (e.InnerException != null) { Console.WriteLine(e.Message + " < " + e.InnerException.GetType().Name); }
      catch { Console.WriteLine("something else"); }
    }
    Console.WriteLine(new DivideByZeroException().Message);
    Console.WriteLine(new Exception("text"));
  }
}
