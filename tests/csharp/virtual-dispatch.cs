using System;

abstract class Animal {
  protected readonly string name;
  protected Animal(string name) { this.name = name; }
  public abstract string Sound();
  public virtual int Legs { get { return 4; } }
  public string Kind() { return "animal"; }
  public override string ToString() { return $"{name} the {GetType().Name} says {Sound()} on {Legs} legs"; }
}

class Dog : Animal {
  public Dog(string name) : base(name) { }
  public override string Sound() { return "woof"; }
  public new string Kind() { return "dog"; }
}

sealed class Puppy : Dog {
  public Puppy() : base("Bit") { }
  public override string Sound() { return base.Sound().Substring(0, 2) + "!"; }
}

class Bird : Animal {
  public Bird() : base("Pip") { }
  public override string Sound() => "tweet";
  public override int Legs => base.Legs / 2;
}

class A { public virtual string Who() { return "A"; } }
class B : A { public new virtual string Who() { return "B"; } }
class C : B { public override string Who() { return "C"; } }

class Program {
  static void Main() {
    Animal[] animals = { new Dog("Rex"), new Puppy(), new Bird() };
    foreach (Animal animal in animals) Console.WriteLine(animal);
    Console.WriteLine(animals[1].Kind() + " " + ((Dog)animals[1]).Kind());
    C c = new C();
    Console.WriteLine(((A)c).Who() + ((B)c).Who() + c.Who() + " " + c);
  }
}
