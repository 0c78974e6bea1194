pub fn explore(_: Option<&std::path::Path>, _: bool, _: u32) -> std::io::Result<()> {
    Ok(())
}
