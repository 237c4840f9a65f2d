using System;

class Program {
  static void Fill(int[] cells, int value) { for (int i = 0; i < cells.Length; i++) cells[i] = value + i; }

  static void Main() {
    int[] numbers = new int[4], alias = numbers;
    Fill(alias, 10);
    Console.WriteLine(string.Join(" ", numbers) + " " + (numbers == alias));
    string[] words = new string[2];
    foreach (string word in words) Console.WriteLine(word == null);
    Console.WriteLine(new bool[1][0] + " " + new double[1][0] + " " + (int)new char[1][0] + " " + new long[0].Length);
    int[][] triangle = new int[6][];
    for (int row = 0; row < triangle.Length; row++) {
      triangle[row] = new int[row + 1];
      triangle[row][0] = triangle[row][row] = 1;
      for (int i = 1; i < row; i++) triangle[row][i] = triangle[row - 1][i - 1] + triangle[row - 1][i];
    }
    foreach (int[] row in triangle) Console.WriteLine(string.Join(" ", row));
    var mixed = new[] { 1, 2.5, 3L };
    object[] things = { 1, "two", 3.5, null, 'c' };
    Console.WriteLine(mixed[0] / 2 + " " + things.Length + " " + things[1]);
    int[] shuffled = { 5, 3, 9, 1 };
    Array.Sort(shuffled);
    Array.Reverse(shuffled);
    Array.Copy(shuffled, 1, numbers, 0, 2);
    Console.WriteLine(string.Join(" ", numbers) + " " + Array.IndexOf(shuffled, 3));
    int negative = -1;
    try { numbers[negative] = 0; } catch (IndexOutOfRangeException) { Console.WriteLine("index"); }
    try { numbers = new int[negative]; } catch (OverflowException) { Console.WriteLine("length"); }
  }
}
