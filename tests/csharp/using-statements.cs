using System;
using System.Collections.Generic;

class Resource : IDisposable {
  readonly string name;
  public Resource(string name) { this.name = name; Console.WriteLine("open " + name); }
  public void Dispose() { Console.WriteLine("close " + name); }
}

class Program {
  static int Use() {
    using (var a = new Resource("a"))
    using (Resource b = new Resource("b"), c = new Resource("c")) return 3;
  }

  static IEnumerable<int> Lines() {
    using (new Resource("file")) { yield return 1; yield return 2; }
  }

  static void Main() {
    Console.WriteLine(Use());
    using (Resource none = null) Console.WriteLine("nothing to close");
    try { using (new Resource("d")) throw new Exception("thrown"); }
    catch (Exception e) { Console.WriteLine(e.Message); }
    foreach (int line in Lines()) { Console.WriteLine(line); break; }
  }
}
