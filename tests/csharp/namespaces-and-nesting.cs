using System;

namespace Shop.Stock {
  public class Shelf {
    public enum State { Empty, Stocked }
    private int count;
    private static int shelves;

    public class Clerk {
      public void Fill(Shelf shelf, int by) { shelf.count += by; shelves++; }
    }

    public State Status { get { return count == 0 ? State.Empty : State.Stocked; } }
    internal static int Filled() { return shelves; }
  }
}

namespace Shop {
  using Shop.Stock;

  static class Program {
    static void Main(string[] args) {
      var shelf = new Shop.Stock.Shelf();
      Shelf.State before = shelf.Status;
      new Shelf.Clerk().Fill(shelf, 3);
      System.Console.WriteLine($"{before} {shelf.Status == Shelf.State.Stocked} {Shelf.Filled()} {args.Length}");
      int from = 1, all = 2, sequence = 3, where = 4, @class = 5, value = 6, maybe = 7;
      Console.WriteLine(from + all * sequence - where + @class * value + maybe);
      String text = String.Empty + Int32.MaxValue;
      Console.WriteLine(text + " " + shelf.GetType().Name);
    }
  }
}
