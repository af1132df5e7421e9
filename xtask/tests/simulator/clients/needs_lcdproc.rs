//! LCDproc's server, with its hd44780 driver on a SerLCD and a PCF8574, and MtxOrb on a Matrix Orbital.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream},
    process::{Command, Stdio},
};

use lcd_backpack_toolchain::find_on_path;
use rustix::process::Signal;
use serde_json::{Value, json};
use tokio_tungstenite::tungstenite::Message;

use super::{MATRIX, bar_lengths};
use crate::{
    support::{Folder, Process, SHARED_BUILD, Served, eventually, rows},
    web::{PATIENCE, open_tab, printed_address},
};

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

/// LCDd's command, with these settings, and where it is going to listen.
fn lcdd_in(folder: &Folder, settings: &str) -> (Command, SocketAddr) {
    let settings = settings
        .replace("/usr/lib/x86_64-linux-gnu/lcdproc", &driver_folder())
        .replace("/tmp/lcd", folder.path("port").to_str().unwrap());
    folder.write("LCDd.conf", settings);
    let free = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))
        .unwrap()
        .local_addr()
        .unwrap();
    let mut lcdd = Command::new(find_on_path("LCDd").unwrap_or("/usr/sbin/LCDd".into()));
    lcdd.args(["-f", "-p", &free.port().to_string(), "-c"]);
    lcdd.arg(folder.path("LCDd.conf"));
    (lcdd, free)
}

fn start_lcdd(served: &Served, settings: &str) -> (Process, BufReader<TcpStream>) {
    let (mut command, address) = lcdd_in(&served.folder, settings);
    let mut lcdd = Process(command.stderr(Stdio::null()).spawn().unwrap());
    let connection = connect(&mut lcdd, address);
    (lcdd, connection)
}

fn connect(lcdd: &mut Process, address: SocketAddr) -> BufReader<TcpStream> {
    let connection = eventually(|| {
        assert_eq!(lcdd.0.try_wait().unwrap(), None, "LCDd has ended");
        TcpStream::connect(address).map_err(|error| error.to_string())
    });
    connection.set_read_timeout(Some(PATIENCE)).unwrap();
    BufReader::new(connection)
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

fn show_text_and_a_bar(served: &Served, lcdd: &mut BufReader<TcpStream>) {
    let text_and_bar = [
        "hello",
        "screen_add s",
        "widget_add s text string",
        "widget_set s text 1 1 {Hello a|b}",
        "widget_add s bar hbar",
        "widget_set s bar 1 2 43",
    ];
    tell(lcdd, &text_and_bar);
    served.await_state(|state| {
        rows(state)[0] == "Hello a|b" && bar_lengths(state, 1) == Some([43; 8])
    });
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
    let (mut lcdd, mut connection) = start_lcdd(&served, include_str!("LCDd.conf"));
    show_text_and_a_bar(&served, &mut connection);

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

#[test]
#[ignore = "needs LCDd"]
fn text_a_bar_graph_and_a_key_press_on_a_matrix_orbital() {
    let mut served = Served::start(&format!("--web {MATRIX}"));
    let (mut lcdd, mut connection) = start_lcdd(&served, include_str!("LCDd-matrix.conf"));
    show_text_and_a_bar(&served, &mut connection);
    served.await_state(|state| {
        (state["backlight"].as_f64()).is_some_and(|duty| (duty - 0.6).abs() < 0.005)
    });

    // Key 5 sends G, which the settings call Enter.
    tell(&mut connection, &["client_add_key Enter"]);
    let mut tab = open_tab(&printed_address(&served));
    tab.send(Message::text(json!({"hold": "5"}).to_string()))
        .unwrap();
    let mut news = connection.lines().map(Result::unwrap);
    assert_eq!(
        news.find(|line| line.starts_with("key")).unwrap(),
        "key Enter"
    );
    lcdd.signal(Signal::TERM);
    lcdd.exit();
    served.stop();
}

#[test]
#[ignore = "needs LCDd"]
fn all_four_rows_of_a_40x4_matrix_orbital() {
    let mut served = Served::start("--engine rust --dialect matrix --size 40x4");
    let settings = include_str!("LCDd-matrix.conf").replace("20x4", "40x4");
    let (mut lcdd, mut connection) = start_lcdd(&served, &settings);
    show_text_and_a_bar(&served, &mut connection);
    let lower_rows = ["widget_set s bar 1 3 188", "widget_set s text 36 4 {Right}"];
    tell(&mut connection, &lower_rows);
    served.await_state(|state| {
        rows(state)[3] == format!("{:>40}", "Right") && bar_lengths(state, 2) == Some([188; 8])
    });
    lcdd.signal(Signal::TERM);
    lcdd.exit();
    served.stop();
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs LCDd"]
fn text_and_a_bar_graph_through_a_pcf8574() {
    through_a_pcf8574("usual", include_str!("LCDd-i2c.conf"));
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs LCDd"]
fn lcdprocs_own_wiring_is_the_lcdxio_map() {
    let (unwired, _) = include_str!("LCDd-i2c.conf")
        .split_once("i2c_line")
        .unwrap();
    through_a_pcf8574("lcdxio", &format!("{unwired}Backlight=yes\n"));
}

#[cfg(target_os = "linux")]
fn through_a_pcf8574(map: &str, settings: &str) {
    let folder = Folder::new();
    let (lcdd, address) = lcdd_in(&folder, settings);
    let mut run = folder.command(&format!(
        "run --dialect pcf8574 --pin-map {map} --size 20x4 --state state.json --"
    ));
    run.arg(lcdd.get_program()).args(lcdd.get_args());
    run.stdout(Stdio::null());
    run.stderr(fs::File::create(folder.path("stderr")).unwrap());
    let mut process = Process(run.spawn().unwrap());
    let mut connection = connect(&mut process, address);
    eventually(|| fs::metadata(folder.path("state.json")).map_err(|error| error.to_string()));
    let mut served = Served { process, folder };
    show_text_and_a_bar(&served, &mut connection);
    served.await_state(|state| state["backlight"] == 1.0);
    served.stop();
    assert_eq!(rows(&served.state())[0], "Hello a|b");
    assert!(TcpStream::connect(address).is_err(), "LCDd is still there");
}
