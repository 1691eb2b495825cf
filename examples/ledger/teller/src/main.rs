use books::bank::ledger::{self, Account, NoFunds, Savings};

fn main() -> Result<(), books::Error> {
    let ada = Account::new("Ada", 40)?;
    println!("{} is overdrawn: {}", ledger::describe(&ada)?, ledger::is_overdrawn(&ada)?);

    if let Err(error) = ada.withdraw(100) {
        let no_funds = NoFunds::from_error(&error).ok_or(error)?;
        println!("short by {}", no_funds.shortfall()?);
    }

    // A `Savings` has the methods of its parent, and converts to it.
    let grace = Savings::new("Grace", 50, 0.02)?;
    grace.deposit(25)?;
    let richest = ledger::richest(&[ada, grace.into()])?;
    println!("richest: {:?}", richest.as_ref().map(ledger::describe).transpose()?);
    Ok(())
}
