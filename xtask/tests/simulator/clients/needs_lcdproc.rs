//! LCDproc's server, with its hd44780 driver on a SerLCD.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    net::{Ipv4Addr, TcpListener, TcpStream},
    process::{Command, Stdio},
};

use lcd_backpack_sim::tools::find_on_path;
use rustix::process::Signal;
use serde_json::Value;

use super::bar_lengths;
use crate::support::{Process, SHARED_BUILD, Served, eventually, rows};

/// Debian's folder for the drivers depends on the processor.
fn driver_folder() -> String {
    let libraries = fs::read_dir("/usr/lib")
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut folders = libraries
        .chain(["/usr/lib".into()])
        .map(|lib| lib.join("lcdproc"));
    let folder = folders.find(|folder| folder.join("hd44780.so").is_file());
    folder
        .expect("LCDproc's hd44780 driver is not installed")
        .display()
        .to_string()
}

fn start_lcdd(served: &Served) -> (Process, BufReader<TcpStream>) {
    let settings = include_str!("LCDd.conf")
        .replace("/usr/lib/x86_64-linux-gnu/lcdproc", &driver_folder())
        .replace("/tmp/lcd", served.folder.path("port").to_str().unwrap());
    served.folder.write("LCDd.conf", settings);
    let free = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))
        .unwrap()
        .local_addr()
        .unwrap();
    let mut lcdd = Command::new(find_on_path("LCDd").unwrap_or("/usr/sbin/LCDd".into()));
    lcdd.args(["-f", "-p", &free.port().to_string(), "-c"]);
    lcdd.arg(served.folder.path("LCDd.conf"))
        .stderr(Stdio::null());
    let mut lcdd = Process(lcdd.spawn().unwrap());
    let connection = eventually(|| {
        assert_eq!(lcdd.0.try_wait().unwrap(), None, "LCDd has ended");
        TcpStream::connect(free).map_err(|error| error.to_string())
    });
    (lcdd, BufReader::new(connection))
}

fn tell(lcdd: &mut BufReader<TcpStream>, commands: &[&str]) {
    for command in commands {
        lcdd.get_mut()
            .write_all(format!("{command}\n").as_bytes())
            .unwrap();
        let is_news = |line: &String| line.starts_with("listen") || line.starts_with("ignore");
        let answer = lcdd
            .lines()
            .map(Result::unwrap)
            .find(|line| !is_news(line))
            .unwrap();
        assert!(!answer.starts_with("huh?"), "{command}: {answer}");
    }
}

/// The dots of the first three columns, if they hold only glyphs and spaces.
fn big_digit(state: &Value) -> Option<Vec<String>> {
    let line = |y: usize| {
        let cell = |column: usize| match state["codes"][y / 8][column].as_u64()? {
            code @ 0..8 => state["glyphs"][code as usize][y % 8].as_u64(),
            code => (code == 0x20).then_some(0),
        };
        let dots: Option<String> = (0..3).map(|x| Some(format!("{:05b}", cell(x)?))).collect();
        Some(dots?.replace('0', ".").replace('1', "#"))
    };
    (0..32).map(line).collect()
}

#[test]
#[ignore = "needs LCDd"]
fn text_a_bar_graph_and_a_big_number() {
    let mut served = Served::start(&format!("{SHARED_BUILD} 0 --size 20x4"));
    let (mut lcdd, mut connection) = start_lcdd(&served);
    let text_and_bar = [
        "hello",
        "screen_add s",
        "widget_add s text string",
        "widget_set s text 1 1 {Hello a|b}",
        "widget_add s bar hbar",
        "widget_set s bar 1 2 43",
    ];
    tell(&mut connection, &text_and_bar);
    served.await_state(|state| {
        rows(state)[0] == "Hello a|b" && bar_lengths(state, 1) == Some([43; 8])
    });

    let number = [
        "widget_del s text",
        "widget_del s bar",
        "widget_add s n num",
        "widget_set s n 1 7",
    ];
    tell(&mut connection, &number);
    // LCDproc builds its digits from blocks that are four dots high.
    let seven = [
        "##.####.####...",
        "..........##...",
        "........##.....",
        ".....##........",
        ".....##........",
        ".....##........",
        ".....##........",
        "...............",
    ];
    let seven = seven.map(|line| [line; 4]).concat();
    served.await_state(|state| big_digit(state).is_some_and(|dots| dots == seven));
    lcdd.signal(Signal::TERM);
    lcdd.exit();
    served.stop();
}
