//! `field`, `poly` and `cyclic`.

use serde_json::json;

use crate::Desk;

#[test]
fn polynomials_are_evaluated_interpolated_and_transformed() {
    let (desk, get) = (Desk::new(), |arguments: &str, key: &str| {
        Desk::new().run(&format!("poly {arguments} --json")).json()[key].clone()
    });
    assert_eq!(get("evaluate 2x+4 0,2,10 --q 11", "values"), json!([4, 8, 2]));
    assert_eq!(get("interpolate 0,2,10 4,8,2 --q 11", "polynomial"), json!([4, 2]));
    assert_eq!(get("transform 4200 --q 5", "transform"), json!([1, 3, 2, 0]));
    assert_eq!(get("--q 5 transform 1320 --inverse", "transform"), json!([4, 2, 0, 0]));
    assert_eq!(get("primitive 4", "polynomials"), json!([[1, 1, 0, 0, 1], [1, 0, 0, 1, 1]]));
    assert_eq!(get("info x^64+x^4+x^3+x+1", "order"), u64::MAX.to_string());
    assert_eq!(desk.run("poly factor -x^3+x^2 --q 3").text(), "factors  2 (x)^2 (x+2)\n");
    assert_eq!(get("multiply 2(x)^2(x+2) 1 --q 3", "product"), json!([0, 0, 1, 2]));
    assert_eq!(get("evaluate x^2+x -2 --q 5", "values"), json!([2]));
    desk.run("poly factor x+1(x+1)").refuses("multiply it out");
    desk.run("poly factor 0").refuses("zero");
    desk.run("poly transform 123 --q 5").refuses("divides 4");
}

#[test]
fn a_field_may_have_a_polynomial_that_is_not_primitive() {
    let found = Desk::new().run("field 2^8 --field 0x11b --json").says("not x").json();
    assert_eq!((&found["alpha"], &found["powers"][8]), (&json!(3), &json!(0x1a)));
    Desk::new().run("field 16 --field 0x11b").refuses("degree 4");
}

#[test]
fn cyclic_codes_are_listed_as_far_as_they_are_asked_for() {
    let desk = Desk::new();
    let found = desk.run("cyclic 23 --dimension 12 --json").json();
    assert_eq!(
        (&found["count"], &found["codes"][0]["spec"]),
        (&json!("2"), &json!("cyclic(23,g=x^11+x^9+x^7+x^6+x^5+x+1)"))
    );
    let found = desk.run("cyclic 1023 --dimension 512 --limit 3 --json").says("first 3").json();
    assert_eq!((found["codes"].as_array().unwrap().len(), &found["codes"][2]["k"]), (3, &json!(512)));
}
