//! The page's server. It has a thread of its own, and the simulation never waits for a tab.
//!
//! The simulation overwrites one [`Latest`], from which each tab takes what it lacks at its own
//! pace. What the tabs ask for gathers in one bounded [`Inbox`].

mod guard;
mod http;
mod inbox;
mod latest;
mod messages;
mod tab;

use std::{
    net::{SocketAddr, TcpListener},
    sync::Arc,
    thread,
};

use anyhow::Context;
use inbox::Inbox;
use latest::Latest;
use lcd_backpack_sim::Module;
use tokio::sync::watch;

pub use messages::{Leds, Line, Snapshot, Sound, Updates};

/// The most that a request's head, or a message from a tab, may hold.
const LARGEST_REQUEST: usize = 64 * 1024;

/// What the simulation and the server's tasks share.
struct Site {
    address: SocketAddr,
    module: Module,
    latest: watch::Sender<Latest>,
    inbox: Inbox,
}

/// The running server, which lasts as long as the process.
pub struct Server(Arc<Site>);

impl Server {
    pub fn start(listener: TcpListener, module: Module) -> anyhow::Result<Self> {
        let start = || -> std::io::Result<Self> {
            let site = Arc::new(Site {
                address: listener.local_addr()?,
                module,
                latest: watch::Sender::new(Latest::new(Snapshot::default())),
                inbox: Inbox::default(),
            });
            let runtime = (tokio::runtime::Builder::new_current_thread().enable_all()).build()?;

            let listener =
                runtime.block_on(async { tokio::net::TcpListener::from_std(listener) })?;
            let serving = http::serve(listener, site.clone());
            thread::Builder::new().spawn(move || runtime.block_on(serving))?;
            Ok(Self(site))
        };
        start().context("cannot start the page's server")
    }

    pub fn url(&self) -> String {
        format!("http://{}/", self.0.address)
    }

    pub fn inbox(&self) -> &Inbox {
        &self.0.inbox
    }

    pub fn publish(&self, view: Snapshot, news: Updates) {
        (self.0.latest).send_if_modified(|latest| latest.update(view, news));
    }
}
