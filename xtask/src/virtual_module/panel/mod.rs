//! The module's side of its page: what the page is shown, and what its controls do.

mod bursts;
mod speaker;

use std::net::TcpListener;

use bursts::Bursts;

use lcd_backpack_sim::{Keys, Module, Position, Route, escaped};
use speaker::Speaker;

use super::{
    view::{Frame, Request, View},
    web::{Leds, Server, Snapshot, Updates},
};

const CONSOLE_LINES: usize = 200;

pub struct Panel {
    server: Server,
    replies: Bursts,
    speaker: Speaker,
}

impl Panel {
    /// Starts to answer on the port.
    pub fn open(port: TcpListener, module: Module) -> anyhow::Result<Self> {
        Ok(Self {
            server: Server::start(port, module)?,
            replies: Bursts::default(),
            speaker: Speaker::default(),
        })
    }
}

impl View for Panel {
    fn show(&mut self, frame: &Frame) -> anyhow::Result<Vec<Request>> {
        let (bench, news) = (frame.module.bench(), &frame.news);
        for (at, bytes) in &news.replies {
            self.replies.add(*at, bytes);
        }
        self.speaker.listen(&news.tones, bench.tone_playing());
        let updates = Updates {
            log: news.lines.iter().cloned().map(Into::into).collect(),
            replies: self.replies.take_lines(bench.now()),
            sounds: self.speaker.take_sounds(),
        };
        self.server.publish(snapshot(frame), updates);

        let inbox = self.server.inbox();
        let pressed = Some(inbox.take_presses()).filter(|&keys| keys != Keys::default());
        let requests = [
            pressed.map(Request::Press),
            Some(Request::Hold(inbox.keys_held())),
            inbox.take_restart().map(|how| Request::Restart(how.into())),
        ];
        Ok(requests.into_iter().flatten().collect())
    }

    fn take_text(&mut self) -> Option<Vec<u8>> {
        self.server.inbox().take_text()
    }

    fn address(&self) -> Option<String> {
        Some(self.server.url())
    }
}

fn snapshot(frame: &Frame) -> Snapshot {
    let (running, bench) = (frame.module, frame.module.bench());
    let (screen, picture, blink) = (running.screen(), running.picture(), running.blink());
    let dots_of_row = |(row, codes): (u8, &Vec<u8>)| {
        let cells = (0..).zip(codes).map(|(column, _)| Position { row, column });
        cells.map(|cell| picture.dots(cell, blink)).collect()
    };
    let (module, host, status) = (bench.module(), bench.host(), bench.status());
    let percent = |duty: f64| (100.0 * duty).round() as u8;
    let others = module
        .mode
        .buses()
        .map(Route::from)
        .filter(|&it| it != host.route);
    let words = |route| match route {
        Route::Uart => format!("UART, {} baud", host.baud),
        Route::I2c => format!("I2C, address {}", host.address),
        Route::Spi => "SPI".to_owned(),
        _ => "stream".to_owned(),
    };
    let buses: Vec<_> = [host.route].into_iter().chain(others).map(words).collect();
    Snapshot {
        module: format!("{} {}", module.dialect, module.size),
        bus: buses.join("; "),
        port: frame.host.clone(),
        hint: format!(
            "Hello, or {} to clear",
            escaped(module.dialect.bytes_to_clear())
        ),
        dots: (0..).zip(&screen.codes).map(dots_of_row).collect(),
        palette: picture.palette(),
        rows: screen.display_on.then(|| screen.rows()),
        colour_percent: picture.colour().map(percent),
        contrast_percent: percent(bench.contrast().duty),
        leds: Leds {
            ready: status.ready,
            received: status.received,
            error: status.error,
            flash_fault: status.flash_fault,
        },
        keys: running.keys_down().to_string(),
        note: running.note(),
        notices: frame.notices_and_lag().cloned().collect(),
        console: running
            .console
            .as_ref()
            .map(|it| it.last_lines(CONSOLE_LINES)),
    }
}
