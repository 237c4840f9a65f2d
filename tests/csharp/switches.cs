using System;

enum Suit { Clubs, Diamonds, Hearts, Spades }

class Program {
  const int Dozen = 12;

  static string Size(long n) {
    switch (n) {
      case 0: return "none";
      case 1: case 2: return "few";
      default: return "some";
      case Dozen: return "a dozen";
      case -1: return "owed";
      case 10000000000: return "vast";
    }
  }

  static void Main() {
    foreach (long n in new[] { 0, 2, 5, 12, -1, 10000000000 }) Console.WriteLine(Size(n));
    foreach (string word in new[] { "yes", "skip", null, "no", "?" }) {
      switch (word) {
        case "yes": Console.Write("1"); break;
        case "no": { Console.Write("0"); break; }
        case "skip": continue;
        case null: Console.Write("null"); break;
      }
      Console.Write(";");
    }
    Console.WriteLine();
    for (Suit suit = Suit.Clubs; suit <= Suit.Spades; suit++)
      switch (suit) {
        case Suit.Hearts:
        case Suit.Diamonds:
          switch (suit.ToString()[0]) { case 'H': Console.Write("H"); break; default: Console.Write("D"); break; }
          Console.WriteLine(" red");
          break;
        default:
          Console.WriteLine(suit + " black");
          break;
      }
  }
}
