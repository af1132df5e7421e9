//! What to tell a user whose module cannot keep real time.

use lcd_backpack_hdl::{Baud, Hertz};
use lcd_backpack_sim::{EngineKind, Host, Route};

use super::pace::Lag;
use crate::session::Session;

/// A cure has to leave this share of the measured speed to spare.
const MARGIN: f64 = 0.25;
const USUAL_RATES: [u32; 4] = [115_200, 57_600, 19_200, 9600];

pub fn notice(lag: Lag, session: &Session) -> String {
    let (behind, percent) = (lag.behind.as_secs_f64(), 100.0 * lag.speed);
    let mode = session.bench.module().mode;
    let cure = match session.records_pins {
        true => "leave out --vcd, so that pauses can be passed over".to_owned(),
        false if mode.finds_baud => {
            "give --baud the program's rate, which needs a lower clock than auto".to_owned()
        }
        false if mode.buses().count() > 1 => "give --bus the one that the program uses".to_owned(),
        false => cure(
            session.engine,
            session.bench.config().clock(),
            session.bench.host(),
            lag.speed,
        ),
    };
    format!("{behind:.1} s behind real time, running at {percent:.0} % of it; {cure}")
}

/// The least change after which an engine that runs `clock` at this `speed` would keep up.
fn cure(engine: EngineKind, clock: Hertz, host: &Host, speed: f64) -> String {
    let within_reach =
        |lower: Hertz| f64::from(lower.get()) <= (1.0 - MARGIN) * speed * f64::from(clock.get());
    let (lowest, traffic) = host.lowest_clock(host.route);
    let rates = USUAL_RATES
        .map(Baud::new)
        .into_iter()
        .filter(|_| host.route == Route::Uart);
    let slower = rates
        .map(|it| (it, Hertz::lowest_for_uart(it)))
        .find(|it| within_reach(it.1));
    match (engine, slower) {
        (EngineKind::Gate, _) => "use --engine rust, which is three times as quick".into(),
        _ if within_reach(lowest) => {
            format!("use --clock {}, which serves {traffic}", lowest.get())
        }
        (_, Some((baud, lower))) => {
            format!(
                "have the program send at {baud} baud, and use --baud {baud} --clock {}",
                lower.get()
            )
        }
        (EngineKind::Verilator, _) => {
            "use --engine rust, which passes over short pauses too".into()
        }
        _ => "have the program pause between its writes, or close other programs".into(),
    }
}

#[cfg(test)]
mod tests {
    use lcd_backpack_hdl::Config;
    use lcd_backpack_sim::Straps;

    use super::*;

    fn cure_for(engine: EngineKind, baud: u32, clock: u32, speed: f64) -> String {
        let config = Config::builder().baud(Baud::new(baud)).build().unwrap();
        cure(
            engine,
            Hertz::new(clock),
            &Host::of(Straps::default().module(&config)),
            speed,
        )
    }

    #[test]
    fn the_cure_asks_for_no_more_cycles_than_were_measured() {
        let rust = EngineKind::Rust;
        assert!(cure_for(rust, 9600, 9_000_000, 0.15).starts_with("use --clock 250000,"));
        assert!(
            cure_for(rust, 1_000_000, 9_000_000, 0.2).ends_with("--baud 115200 --clock 1036800")
        );
        assert!(cure_for(rust, 1_000_000, 9_000_000, 0.1).ends_with("--baud 57600 --clock 518400"));
        assert!(cure_for(rust, 9600, 250_000, 0.5).contains("pause"));
        assert!(cure_for(EngineKind::Gate, 9600, 250_000, 0.5).contains("--engine rust"));
    }
}
