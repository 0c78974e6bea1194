//! Where copied text can go, and what can truthfully be said of it. A terminal never answers a
//! request to fill its clipboard, and tmux by default drops the request.

use std::env;
use std::io::{self, Write};
use std::process::{Command, Stdio};

use crate::text::counted;

/// With `-w`, which tmux has from 3.2 on, it also hands the text to its own terminal.
fn load_tmux_buffer(options: &[&str], text: &str) -> io::Result<bool> {
    let mut tmux = Command::new("tmux")
        .arg("load-buffer")
        .args(options)
        .arg("-")
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let is_written =
        tmux.stdin.take().is_some_and(|mut pipe| pipe.write_all(text.as_bytes()).is_ok());
    Ok(tmux.wait()?.success() && is_written)
}

/// Follows the request to the terminal: gives `text` to tmux too, and says where it is.
pub(super) fn deliver(text: &str) -> String {
    let lines = counted(text.lines().count(), "line");
    let is_in_tmux = env::var_os("TMUX").is_some_and(|socket| !socket.is_empty());
    let loads = |options| load_tmux_buffer(options, text).unwrap_or(false);
    if is_in_tmux && (loads(&["-w"]) || loads(&[])) {
        return format!("{lines} copied to tmux's buffer; its prefix, then ], pastes");
    }
    let is_behind_tmux = env::var("TERM")
        .is_ok_and(|terminal| terminal.starts_with("tmux") || terminal.starts_with("screen"));
    if is_in_tmux || is_behind_tmux {
        format!(
            "{lines} offered to the clipboard; tmux drops that unless you set -g set-clipboard on"
        )
    } else {
        format!(
            "{lines} offered to the terminal's clipboard; if nothing pastes, allow OSC 52 there"
        )
    }
}
