using System;
using System.Collections.Generic;

class Plain { public int N; }

class Card {
  public int Rank;
  public string Suit;
  public override bool Equals(object other) {
    Card card = other as Card;
    return card != null && card.Rank == Rank && card.Suit == Suit;
  }
  public override int GetHashCode() { return Rank * 31 + Suit.GetHashCode(); }
}

struct Cell { public int Row, Column; public string Sheet; }

class Program {
  static void Main() {
    Card a = new Card { Rank = 1, Suit = "s" }, b = new Card { Rank = 1, Suit = "s" };
    Console.WriteLine($"{a == b} {a.Equals(b)} {a.Equals(null)} {a.GetHashCode() == b.GetHashCode()}");
    var cards = new HashSet<Card> { a };
    var plains = new HashSet<Plain> { new Plain(), new Plain() };
    Console.WriteLine($"{cards.Add(b)} {cards.Count} {plains.Count} {new List<Card> { a }.IndexOf(b)}");
    var cells = new HashSet<Cell>();
    for (int i = 0; i < 100; i++) cells.Add(new Cell { Row = i % 3, Column = i % 4, Sheet = "s" + i % 2 });
    Console.WriteLine(cells.Count);
    var odd = new HashSet<int> { 1, 3, 5, 7, 9 };
    odd.IntersectWith(new[] { 2, 3, 5, 7 });
    odd.UnionWith(new List<int> { 11 });
    odd.ExceptWith(new[] { 5 });
    var sorted = new List<int>(odd);
    sorted.Sort();
    Console.WriteLine(string.Join(" ", sorted) + " " + odd.Remove(3) + " " + odd.Contains(3));
  }
}
