//! Values with the units and separators that people type.

use std::{fmt::Debug, str::FromStr};

use lcd_backpack_bsp::Board;
use lcd_backpack_hdl::{Baud, Bus, Dialect, Hertz, I2cAddress, Jumpers, Only, Size};
use lcd_backpack_typed::{Unread, time};

use super::{ms, ns, us};

/// Each spelling, of those between the bars, means `value`.
fn check<T: FromStr<Err: Debug> + PartialEq + Debug>(value: T, spellings: &str) {
    for text in spellings.split('|') {
        assert_eq!(text.parse::<T>().expect(text), value, "{text}");
    }
}

fn refused<T: FromStr<Err: ToString> + Debug>(spellings: &str, advice: &str) {
    for text in spellings.split('|') {
        let message = text.parse::<T>().expect_err(text).to_string();
        assert!(message.contains(advice), "{text}: {message}");
    }
}

#[test]
fn rates() {
    let spellings = "115200|115,200|115 200|115'200|115.200|115_200|115.2k|115,2 kbaud|115k2";
    check(Baud::new(115_200), spellings);
    let spellings = "9600 baud|9600bps|9,600 Bd|9600 bit/s|9.6 kbps|9600.0|9600.000| 9600 ";
    check(Baud::new(9600), spellings);
    check(Baud::new(1_000_000), "1M|1 Mbaud|1,000,000|1.000.000|1e6");
    let wrong = "|baud|k|k6|0|-9600|96,00,0|9600.5|9600Hz|9k6k|inf|NaN|5000M|9600,19200";
    refused::<Baud>(wrong, "such as 9600");
    refused::<Baud>("500.000|9,600k", "could mark thousands");
}

#[test]
fn frequencies() {
    let spellings = "12MHz|12 mhz|12M|12,000,000 Hz|12 000 kHz|12.000 MHz|12000000 hertz";
    check(Hertz::new(12_000_000), spellings);
    check(Hertz::new(1_843_200), "1.8432MHz|1,8432 MHz|1,843.2 kHz");
    check(Hertz::new(500_000), "0,500 MHz|.5M");
    refused::<Hertz>("1,843 MHz", "could mark thousands");
    refused::<Hertz>("12 baud|MHz", "12MHz");
}

#[test]
fn times() {
    for text in ["100", "0.1s", "0,1 s", "100 MS", "100msec", "0.1 seconds"] {
        assert_eq!(time(text), Ok(ms(100)), "{text}");
    }
    for (text, meant) in [
        ("1,500 ms", ms(1500)),
        ("1.500ms", us(1500)),
        ("2 min", ms(120_000)),
        ("20 µs", us(20)),
        ("50ns", ns(50)),
    ] {
        assert_eq!(time(text), Ok(meant), "{text}");
    }
    for text in ["", "s", "-1", "5m", "5 parsecs", "inf", "1..2"] {
        assert_eq!(time(text), Err(Unread::Malformed), "{text}");
    }
    assert_eq!(time("1,500 s"), Err(Unread::Ambiguous));
}

#[test]
fn sizes() {
    let spellings = "16x2|16 x 2|16X2|16×2|16*2|16 by 2|2x16|1602|1602A|LCD1602|16x02";
    check(Size::S16x2, spellings);
    check(Size::S20x4, "4x20|2004|LCD-2004");
    check(Size::S40x4, "40x4|4x40|4004");
    refused::<Size>("17x2|4008|16|16x|x", "one of ");
    for &size in Size::ALL {
        let (columns, rows) = (size.columns(), size.rows());
        check(size, &format!("{rows} x {columns}|{columns:02}{rows:02}"));
    }
}

#[test]
fn names() {
    check(Dialect::LCDS420, "LCDS-420|lcds_420|LCDS 420");
    check(Dialect::SERLCD, "SerLCD|ser-lcd");
    check(Bus::I2c, "I2C|I²C|IIC|twi");
    check(Bus::Uart, "UART|Serial");
    check(Board::CU_V2, "cu-v2|Cu V2|cu_v2|cuv2|Alchitry Cu V2");
    check(Board::CU, "Cu|cu-v1|Alchitry Cu|Alchitry Cu V1");
    check(Board::ICESTICK, "iCEstick|ice-stick");
    let only: Only = "lcds420,i2c".parse().unwrap();
    check(only, "LCDS 420, I²C|lcds420 i2c|lcds420+i2c|lcds420; IIC,");
    refused::<Dialect>("lcds|-|", "one of ");
}

#[test]
fn addresses_and_jumpers() {
    let spellings = "0x28|0X28|28h|$28|40|0b010_1000";
    check(I2cAddress::new(0x28).unwrap(), spellings);
    refused::<I2cAddress>("0xC6|C6|0x|h", "0x00 to 0x7f");
    refused::<I2cAddress>("3f|3F", "use 0x3F");
    check(Jumpers::new(2).unwrap(), "2|0b10|0x2");
}
