//! One open tab: it is told of every change, and its controls are obeyed.

use std::time::Duration;

use anyhow::Context;
use futures_util::{SinkExt, StreamExt};
use hyper::upgrade::Upgraded;
use hyper_util::rt::TokioIo;
use lcd_backpack_hdl::table::Glyph;
use lcd_backpack_sim::{Keys, pitfalls};
use tokio::time::timeout;
use tokio_tungstenite::{
    WebSocketStream,
    tungstenite::{
        Error, Message,
        protocol::{CloseFrame, Role, WebSocketConfig, frame::coding::CloseCode},
    },
};

use super::{
    LARGEST_REQUEST, Site,
    inbox::TabId,
    messages::{FromPage, ToPage},
};

/// A tab that takes nothing for this long is dropped. Its page calls again when it wakes.
const LONGEST_STALL: Duration = Duration::from_secs(30);

type Socket = WebSocketStream<TokioIo<Upgraded>>;

pub async fn attend(stream: TokioIo<Upgraded>, id: TabId, site: &Site) {
    let limits = WebSocketConfig::default()
        .max_message_size(Some(LARGEST_REQUEST))
        .max_frame_size(Some(LARGEST_REQUEST));
    let mut socket = Socket::from_raw_socket(stream, Role::Server, Some(limits)).await;
    // However a tab goes, there is no one to tell, and only its keys are left to let go of.
    let _ = converse(&mut socket, id, site).await;
    site.inbox.hold(id, Keys::default());
}

async fn converse(socket: &mut Socket, id: TabId, site: &Site) -> anyhow::Result<()> {
    let mut latest = site.latest.subscribe();
    let mut bookmark = latest.borrow().first_bookmark();
    // Until the first frame there is nothing to tell.
    if latest.borrow().has_begun() {
        latest.mark_changed();
    }
    loop {
        let reply = tokio::select! {
            changed = latest.changed() => {
                changed?;
                Some(latest.borrow_and_update().read(&mut bookmark))
            }
            message = socket.next() => match message.context("the tab is closed")? {
                Ok(Message::Text(text)) => obey(&text, id, site)
                    .unwrap_or_else(|error| Some(ToPage::Refused(format!("{error:#}")))),
                Ok(_) => None,
                Err(Error::Capacity(_)) => return say(socket, too_large()).await,
                Err(error) => return Err(error.into()),
            },
        };
        if let Some(reply) = reply {
            say(socket, Message::text(serde_json::to_string(&reply)?)).await?;
        }
    }
}

async fn say(socket: &mut Socket, message: Message) -> anyhow::Result<()> {
    Ok(timeout(LONGEST_STALL, socket.send(message)).await??)
}

fn too_large() -> Message {
    Message::Close(Some(CloseFrame {
        code: CloseCode::Size,
        reason: format!("a message may have {LARGEST_REQUEST} bytes at most").into(),
    }))
}

fn obey(message: &str, id: TabId, site: &Site) -> anyhow::Result<Option<ToPage>> {
    match serde_json::from_str(message).context("that is no message of this page")? {
        FromPage::Send(text) => {
            let bytes = site.module.encode(&text)?;
            // Whoever types an escape is spelling out the bytes.
            site.inbox.send(match text.contains('\\') {
                true => bytes,
                false => site.module.dialect.bytes_for_text(&bytes),
            })?;
            let warning = pitfalls::octal_lookalike(&text);
            return Ok(Some(ToPage::Sent { warning }));
        }
        FromPage::Glyph { slot, rows } => {
            let glyph =
                Glyph::new(slot, rows).context("a slot is 0 to 7, and a row of dots is 0 to 31")?;
            return Ok(Some(match site.module.dialect.bytes_for_glyph(glyph) {
                Some(bytes) => ToPage::Glyph {
                    define: as_escapes(&bytes.define),
                    print: as_escapes(&bytes.print),
                },
                None => ToPage::NoGlyph(format!("{} cannot define glyphs.", site.module.dialect)),
            }));
        }
        FromPage::Hold(legends) => site.inbox.hold(id, legends.parse()?),
        FromPage::Restart(how) => site.inbox.restart(how),
    }
    Ok(None)
}

/// Every byte as `\xNN`, which C, Python and `printf` read as `show` does.
fn as_escapes(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("\\x{byte:02X}")).collect()
}
