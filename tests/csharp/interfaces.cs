using System;
using System.Collections.Generic;

interface INamed { string Name { get; } }
interface IShape : INamed { double Area(); }
interface IScalable<T> { T Scale(int factor); }
interface ISecret { string Name { get; } }

class Square : IShape, IScalable<Square>, ISecret {
  readonly int side;
  public Square(int side) { this.side = side; }
  public virtual string Name { get { return "square"; } }
  string ISecret.Name { get { return "hidden"; } }
  public double Area() { return side * side; }
  public Square Scale(int factor) { return new Square(side * factor); }
}

class Tile : Square {
  public Tile() : base(1) { }
  public override string Name { get { return "tile"; } }
}

class Plain { public string Name { get { return "inherited"; } } }
class Adapted : Plain, INamed { }

struct Dot : IShape {
  public string Name { get { return "dot"; } }
  public double Area() { return 0; }
}

class Program {
  static T Twice<T>(T value) where T : IScalable<T> { return value.Scale(2).Scale(2); }

  static void Main() {
    var all = new List<INamed> { new Square(2), new Tile(), new Adapted(), new Dot() };
    foreach (INamed named in all) {
      IShape shape = named as IShape;
      Console.WriteLine($"{named.Name} {(shape == null ? -1 : shape.Area())} {named is ISecret}");
    }
    Console.WriteLine(((ISecret)all[1]).Name + " " + Twice(new Square(3)).Area());
    try { var s = (IShape)all[2]; } catch (InvalidCastException) { Console.WriteLine("not a shape"); }
  }
}
