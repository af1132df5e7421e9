//! What each ROM shows for the codes from 10 up, sixteen to a line.
//!
//! A sign that has no agreed name is `�`.

pub(crate) type Chart = [&'static str; 15];

#[rustfmt::skip]
pub(crate) const A00: Chart = [
    "                ", // 10
    " !\"#$%&'()*+,-./", // 20
    "0123456789:;<=>?", // 30
    "@ABCDEFGHIJKLMNO", // 40
    "PQRSTUVWXYZ[¥]^_", // 50
    "`abcdefghijklmno", // 60
    "pqrstuvwxyz{|}→←", // 70
    "                ", // 80
    "                ", // 90
    " ｡｢｣､･ｦｧｨｩｪｫｬｭｮｯ", // A0
    "ｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ", // B0
    "ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏ", // C0
    "ﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞ°", // D0
    "αäβεµσρɡ√⁻ϳˣ¢£ñö", // E0
    "ƿԛθ∞ΩüΣπ¯ү千万円÷ █", // F0
];

/// Unicode has no twins for some of A00's shapes, so these only name them. No text is given them.
pub(crate) const A00_NICKNAMES: &str = "ɡ⁻ϳˣƿԛ¯ү";

/// Other characters that have the shape of a code.
#[rustfmt::skip]
pub(crate) const A00_ALIASES: &[(u8, &str)] = &[
    (0x20, "\u{A0}"), (0xA5, "·•∙"), (0xDB, "□"), (0xDF, "º\u{FF9F}"), (0xE2, "ß"), (0xE4, "\u{3BC}"),
    (0xF4, "\u{2126}"), (0xF6, "∑"), (0xFF, "■"),
];

#[rustfmt::skip]
pub(crate) const A02: Chart = [
    "▶◀“”⏫⏬●↲↑↓→←≤≥▲▼", // 10
    " !\"#$%&'()*+,-./", // 20
    "0123456789:;<=>?", // 30
    "@ABCDEFGHIJKLMNO", // 40
    "PQRSTUVWXYZ[\\]^_", // 50
    "`abcdefghijklmno", // 60
    "pqrstuvwxyz{|}~⌂", // 70
    "БДЖЗИЙЛПУЦЧШЩЪЫЭ", // 80
    "α♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩", // 90
    "‖¡¢£¤¥¦§ƒ©ª«ЮЯ®‘", // A0
    "°±²³₧µ¶·ω¹º»¼½¾¿", // B0
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ", // C0
    "ÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß", // D0
    "àáâãäåæçèéêëìíîï", // E0
    "ðñòóôõö÷øùúûüýþÿ", // F0
];

#[rustfmt::skip]
pub(crate) const A02_ALIASES: &[(u8, &str)] = &[
    (0x17, "↵"), (0x20, "\u{A0}"), (0x62, "Ь"), (0x94, "∑"), (0x99, "θ"), (0x9A, "\u{2126}"), (0xA0, "⏸"),
    (0xB5, "\u{3BC}"), (0xB7, "•∙"), (0xD8, "ФΦ"),
];

#[rustfmt::skip]
pub(crate) const CYRILLIC: Chart = [
    "                ", // 10
    " !\"#$%&'()*+,-./", // 20
    "0123456789:;<=>?", // 30
    "@ABCDEFGHIJKLMNO", // 40
    "PQRSTUVWXYZ[¢]^_", // 50
    "`abcdefghijklmno", // 60
    "pqrstuvwxyz⑩⑫⑮↵�", // 70
    "                ", // 80
    "                ", // 90
    "БГЁЖЗИЙЛПУФЧШЪЫЭ", // A0
    "ЮЯбвгёжзийклмнпт", // B0
    "чшъыьэюя«»„”№¿ƒ£", // C0
    "�����×�ⅠⅡ↑↓⇤⇥��·", // D0
    "ДЦЩдфцщ´¨˜éçĳ🔔◌○", // E0
    "¼⅓½¾���������§¶█", // F0
];

#[rustfmt::skip]
pub(crate) const CYRILLIC_ALIASES: &[(u8, &str)] = &[
    (0x20, "\u{A0}"), (0x62, "Ь"), (0xDF, "•∙"), (0xFF, "■▮"),
];
