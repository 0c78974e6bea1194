fn main() -> std::process::ExitCode {
    nerode::main()
}
