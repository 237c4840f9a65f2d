//! The formatter.

use super::FILE;
use crate::xen::syntax::format;

fn assert_formats(before: &str, after: &str) {
    let formatted = format(FILE, before).unwrap();
    assert_eq!(formatted, after, "\n{formatted}");
    assert_eq!(format(FILE, after).unwrap(), after);
}

#[test]
fn spacing_follows_each_token_s_role() {
    assert_formats(
        "List < int * > a=F < int > ( x:- - b,(int) - c*d [0] ++,e ?. f . int :: *,g>>1<h?i:j ) ;",
        "List<int*> a = F<int>(x: - -b, (int)-c * d[0]++, e?.f.int::*, g >> 1 < h ? i : j);\n",
    );
    assert_formats(
        "struct { int a ; either { int ; string ; } ; } t=new (1,b=({yield 1;})) ;xs . {F($\"{ a ,-3:F2} b\");} ;",
        "struct{int a; either{int; string;};} t = new(1, b = ({ yield 1; }));\nxs.{ F($\"{a,-3:F2} b\"); };\n",
    );
    assert_formats("for(;;){}for(int i=0;;i++);", "for (;;) { }\nfor (int i = 0; ; i++);\n");
}

#[test]
fn a_block_stays_on_one_line_or_takes_one_for_each_statement() {
    assert_formats(
        "class C\n{\n\n\tint P{get;set;}\n\n\n\tvoid F()\n\t{ if(a)\n{b();c();\n}\nelse if(d)\ne();\nelse\nif (f) g();}\n\n}",
        "class C {\n  int P { get; set; }\n\n  void F() {\n    if (a) {\n      b();\n      c();\n    } else if (d)\n      \
         e();\n    else\n      if (f) g();\n  }\n}\n",
    );
    assert_formats(
        "switch(a){\ncase 1:case 2:b();break;\ncase 3:\nc();break;\ndefault:\n{\nbreak;\n}\n}",
        "switch (a) {\n  case 1: case 2: b(); break;\n  case 3:\n    c();\n    break;\n  default: {\n    break;\n  }\n}\n",
    );
}

#[test]
fn a_block_opens_when_its_line_is_too_long() {
    let call = format!("F({});", "1 + ".repeat(15) + "1");
    assert_formats(&format!("if (a) {{ {call} {call} }}"), &format!("if (a) {{\n  {call}\n  {call}\n}}\n"));
}

#[test]
fn clauses_line_up_and_xml_keeps_its_text() {
    assert_formats("F(); select a\n  from x in xs", "F();\nselect a\nfrom x in xs\n");
    assert_formats(
        "var q = select <a  k={ x }>\n<b> two  words </b>\n</a>\nfrom x in xs\nwhere x>1\n&& y;",
        "\
var q = select <a k={x}>
                 <b> two  words </b>
               </a>
        from x in xs
        where x > 1
          && y;
",
    );
}

#[test]
fn comments_line_ends_and_a_byte_order_mark_are_kept() {
    assert_formats(
        "\u{feff}// a\r\nvoid F(/* b */int x) // c\r\n{\r\n#region d\r\nG();   // e\r\n\r\n  /* f\r\n g */\r\n}",
        "\u{feff}// a\r\nvoid F(/* b */ int x) // c\r\n{\r\n  #region d\r\n  G();   // e\r\n\r\n  /* f\r\n g */\r\n}\r\n",
    );
}

#[test]
fn a_file_with_a_syntax_error_is_left_alone() {
    assert_eq!(format(FILE, "int a = ;").unwrap_err()[0].code, "unexpected-token");
}
