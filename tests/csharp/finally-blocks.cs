using System;

class Program {
  static int Early() {
    int n = 1;
    try { return n; } finally { n = 2; Console.Write("cleanup "); }
  }

  static string Nested() {
    try {
      try { throw new Exception("first"); }
      finally { Console.Write("inner "); }
    }
    catch (Exception e) { return e.Message; }
    finally { Console.Write("outer "); }
  }

  static void Replace() {
    try { throw new Exception("lost"); } finally { throw new Exception("replacement"); }
  }

  static void Main() {
    Console.WriteLine(Early());
    Console.WriteLine(Nested());
    try { Replace(); } catch (Exception e) { Console.WriteLine(e.Message); }
    for (int i = 0; i < 5; i++) {
      try {
        try {
          if (i == 1) continue;
          if (i == 3) break;
          Console.Write("body" + i + " ");
        } finally { Console.Write("a" + i + " "); }
      } finally {
        try { throw new Exception(); } catch (Exception) { Console.WriteLine("b" + i); }
      }
    }
  }
}
