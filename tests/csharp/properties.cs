using System;

class Temperature {
  double celsius;
  public double Celsius {
    get { Console.Write("get "); return celsius; }
    set { Console.Write("set "); celsius = Math.Max(value, -273); }
  }
  public double Fahrenheit => celsius * 9 / 5 + 32;
  public string Unit { get; } = "C";
  public int Reads { get; private set; }
  public static int Made { get; set; }
  public Temperature() { Made++; Reads = 3; }
}

class Grid {
  readonly int[] cells = new int[9];
  public int this[int row, int column] {
    get { return cells[row * 3 + column]; }
    set { cells[row * 3 + column] = value; }
  }
  public int this[string name] => this[name[0] - 'a', name[1] - '1'];
}

class Program {
  static void Main() {
    var t = new Temperature();
    Console.WriteLine(t.Celsius = -500);
    t.Celsius += 293;
    Console.WriteLine(t.Celsius++);
    Console.WriteLine($"{t.Fahrenheit:F1} {t.Unit} {t.Reads} {Temperature.Made}");
    var grid = new Grid();
    grid[1, 2] = 5;
    grid[1, 2] *= 3;
    Console.WriteLine(++grid[1, 2] + " " + grid["b3"]);
  }
}
