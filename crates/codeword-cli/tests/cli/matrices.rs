//! Matrices as other programs write them.

use crate::Desk;

fn read(desk: &Desk, keys: &str, content: impl AsRef<[u8]>) -> crate::Run {
    desk.write("g.txt", content);
    desk.run(&format!("info linear(G=@g.txt{keys}) --json"))
}

#[test]
fn every_format_gives_the_same_code() {
    let desk = Desk::new();
    let utf16 =
        |text: &str| [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let texts = [
        "1011\n0101",
        "# a comment\r\n1 0 1 1\r\n\r\n0 1 0 1 % another\r\n",
        "\u{feff}1,0,1,1\n0,1,0,1\n,,,\n",
        "sep=;\n1;0;1;1\n0;1;0;1\n",
        "Generator matrix\nc1\tc2\tc3\tc4\n1\t0\t1\t1\n0\t1\t0\t1\n",
        ",0,1,2,3\n0,1,0,1,1\n1,0,1,0,1\n",
        "0,1,2,3\n1.0,0.0,1.0,1.0\n0.0,1.0,0.0,1.0\n",
        "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",1,0,1,1\n\"2\",0,1,0,1\n",
        "1.000000000000000000e+00 0.000000000000000000e+00 1.0 1.0\n0 1 0 1\n",
        "G = [1 0 1 1; 0 1 0 1];",
        "G = [1, 0, ...\n 1, 1\n 0, 1, 0, 1]",
        "G = [1, 0, ...\r\n 1, 1\r\n 0, 1, 0, 1]",
        "G =\n\n  2×4 logical array\n\n  Columns 1 through 3\n\n 1 0 1\n 0 1 0\n\n  Column 4\n\n 1\n 1\n",
        "Out[3]: array([[1, 0, 1,\n  1],\n [0, 1, 0, 1]], dtype=uint8)",
        "[[1. 0. 1. 1.]\n [0. 1. 0. 1.]]",
        "GF([[1, 0, 1, 1],\n    [0, 1, 0, 1]], order=2)",
        "[1 0|1 1]\n[---+---]\n[0 1|0 1]",
        "G := [ [ Z(2)^0, 0*Z(2), Z(2)^0,\n Z(2)^0 ], [ 0*Z(2), Z(2)^0, 0*Z(2), Z(2)^0 ] ];;",
        "[[1,0,1,1],[0,1,0,1]]*Z(2);",
        "```csv\n1E+00,0E+00,1,1\n0,1,0,1\n```",
        "{{1,0,1,1},{0,1,0,1}}",
        "['1011', '0101']",
        ">> G = gf([1 0 1 1; 0 1 0 1], 1)\n>> ",
        "sage: Matrix(GF(2), [[1,0,1,1],[0,1,0,1]])",
        "array([[ True, False,  True,  True],\n [False,  True, False,  True]])",
        "   0  1  2  3\n0  1  0  1  1\n1  0  1  0  1",
        "\\begin{matrix} 10&11 \\\\ 01&01 \\end{matrix}",
        " 1 . 1 1\n . 1 . 1\n",
        "$$G = \\begin{pmatrix} 1 & 0 & 1 & 1 \\\\ 0 & 1 & 0 & 1 \\end{pmatrix}$$",
        "\\[ \\left[\\begin{array}{cc|cc}\n1&0&1&1\\\\[2pt] \\hline\n0&1&\n0&1\\\\\n\\end{array}\\right] \\]",
    ];
    for content in texts.map(|text| text.as_bytes().to_vec()).into_iter().chain([utf16(texts[1])]) {
        let (run, shown) = (read(&desk, "", &content), String::from_utf8_lossy(&content).into_owned());
        assert_eq!((run.status, &run.stderr[..]), (Some(0), ""), "{shown}");
        assert_eq!(run.json()["spec"], "linear(G=[1011;0101],q=2,decoder=nearest)", "{shown}");
    }
}

#[test]
fn the_entries_are_those_of_the_source() {
    let desk = Desk::new();
    for (keys, content, expected) in [
        (",q=5", "[[Z(5)^0, Z(5), Z(5)^3, 0*Z(5)]]", "[1230]"),
        (",q=16", "[[Z(2)^0, Z(2^4)^4, Z(2^2), Z(4)^2]]", "[1 3 6 7]"),
        (",q=8", "\\begin{bmatrix} 1 & \\alpha & \\alpha^{3} & \\beta^6 \\end{bmatrix}", "[1235]"),
        (",q=4", "z = Z(4)\n z^1 . 1 z^2", "[2013]"),
        (",q=4", "\\begin{matrix} 1 & \\alpha+1 \\end{matrix}", "[13]"),
        (",q=256", "0xFF,0x0A", "[255 10]"),
        ("", "1000;0100;\n0010;0001", "[1000;0100;0010;0001]"),
        ("", "G =\n0 1 1\n1 0 1", "[011;101]"),
        (",q=3", "1 −1 0 -2", "[1201]"),
    ] {
        assert!(read(&desk, keys, content).exits(0).text().contains(expected), "{content}");
    }
}

#[test]
fn what_could_be_misread_is_refused_with_its_line() {
    let desk = Desk::new();
    for (content, cause) in [
        ("1 0 1\n\n0 1\n", "line 3: row 2 has length 2"),
        ("1,0,1\r\n0,,1\r\n", "line 2: a cell is empty"),
        ("1\t\t1\n0\t\t1\n", "line 1: a cell is empty"),
        ("1 0 1\n0 1 2\n", "q= names another field"),
        ("O101\n0110\n", "line 1"),
        ("NaN,0,1\n0,1,1\n", "line 1"),
        ("#REF!,0,1\n0,1,1\n", "line 1"),
        ("[[1 0 ... 1]\n [0 1 ... 1]]", "left out"),
        ("[1 0 1; 0 1 1]'", "outside the brackets"),
        ("np.array([[1,0],[0,1],[1,1]]).T", "outside the brackets"),
        ("matrix(GF(2), 2, 3, [1,0,1,0,1,1])", "outside the brackets"),
        ("1 1 0\n[0 1 1]", "outside the brackets"),
        ("[[Z(3)^0, Z(3)]]", "add q=3"),
        ("G =\n1 0 1\n0 1 1\nH =\n1 1 1\n", "line 4"),
        ("PK\u{3}\u{4}\0\0", "not text"),
        ("[[1 0 1]\n [0 1 1]]\n[[1 1 1]]", "line 3: a second matrix"),
        ("\\begin{pmatrix}1&1& \\\\ &1&1\\end{pmatrix}", "a cell is empty"),
        ("\\left(\\begin{array}{cc}1&1\\end{array}\n\\right)^T", "transpose"),
        ("1\t0\t\n\t1\t1\n", "line 2: a cell is empty"),
        ("[[1 0] [1 1]; [0 1] [0 1]]", "blocks"),
        ("fliplr([1 0 1])", "outside the brackets"),
        ("G = ~[1 0 1]", "outside the brackets"),
        ("G = [1 0 1];\nG(1,2) = 1;", "line 2"),
        ("GF([[1, 0]], order=2^3)", "add q=2^3"),
        ("GF(2^3) array. Primitive polynomial = D^3+D^2+1 (13 decimal)\n1 0", "add field=D^3+D^2+1"),
        ("ff aa bb\n1 0 1", "line 1"),
        ("w w w\n1 0 1", "line 1"),
        ("(1,1) 1\n(1,0) 1", "sparse"),
        ("", "empty"),
    ] {
        read(&desk, "", content).says("g.txt").refuses(cause);
    }
}
