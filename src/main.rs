fn main() -> std::process::ExitCode {
    barchan::main()
}
