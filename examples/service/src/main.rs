//! A tokio service with an engine for each tenant, whose rules await the host and can be reloaded.

use schemite::{Engine, Error, Json, Limits};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::time::Duration;
use tokio::task::JoinHandle;

const RULES: &str = "rules.scm";

/// Stands for a query to a database.
async fn stock_of(item: String) -> Result<u32, String> {
    tokio::time::sleep(Duration::from_millis(10)).await;
    match &*item {
        "tea" => Ok(5),
        _ => Err(format!("we do not sell {item}")),
    }
}

struct Service {
    tenants: HashMap<&'static str, Engine>,
}

impl Service {
    fn new(tenants: &[&'static str]) -> Result<Service, Error> {
        let start = |&tenant| {
            let limits = Limits::new().fuel(1_000_000).heap_bytes(16 << 20);
            let engine = Engine::builder().import("(scheme base)").limits(limits).build()?;
            engine.define_async("stock-of", stock_of)?;
            engine.load(RULES, include_str!("../scheme/standard.scm"))?;
            Ok((tenant, engine))
        };
        Ok(Service { tenants: tenants.iter().map(start).collect::<Result<_, Error>>()? })
    }

    /// Rules that are not valid are refused, and the old ones stay.
    fn reload(&self, tenant: &str, rules: &str) -> Result<(), Error> {
        self.tenants[tenant].load(RULES, rules)
    }

    /// Answers an order in a task of its own.
    fn quote(&self, tenant: &str, order: Value) -> JoinHandle<Value> {
        let call = self.tenants[tenant].call_async::<Json>("quote-order", (Json(order),));
        tokio::spawn(async move {
            call.await
                .map_or_else(|error| json!({ "error": error.to_string() }), |Json(answer)| answer)
        })
    }
}

async fn a_day_of_trade() -> Result<Vec<String>, Box<dyn std::error::Error>> {
    let service = Service::new(&["ada", "alan", "eve"])?;
    let order = |item, count| json!({ "item": item, "count": count });
    let mut log = Vec::new();

    // These wait for the stock together, on one engine.
    for quote in
        [order("tea", 2), order("tea", 9), order("gin", 1)].map(|it| service.quote("ada", it))
    {
        log.push(format!("ada: {}", quote.await?));
    }

    service.reload("alan", include_str!("../scheme/sale.scm"))?;
    log.extend(service.reload("alan", "(import (scheme file))").err().map(|it| it.to_string()));
    service.reload("eve", "(define (quote-order order) (quote-order order))")?;
    for (tenant, quote) in ["eve", "alan", "ada"].map(|it| (it, service.quote(it, order("tea", 2))))
    {
        log.push(format!("{tenant}: {}", quote.await?));
    }
    Ok(log)
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    a_day_of_trade().await?.iter().for_each(|line| println!("{line}"));
    Ok(())
}

#[tokio::test(flavor = "multi_thread")]
async fn each_tenant_has_its_own_rules_and_its_own_failures() {
    let expected = [
        r#"ada: {"accepted":true,"cents":500}"#,
        r#"ada: {"accepted":false,"cents":null}"#,
        r#"ada: {"error":"stock-of: we do not sell gin"}"#,
        "rules.scm:1:9: the host has not let scripts import (scheme file)",
        r#"eve: {"error":"the fuel limit was reached"}"#,
        r#"alan: {"accepted":true,"cents":200}"#,
        r#"ada: {"accepted":true,"cents":500}"#,
    ];
    assert_eq!(a_day_of_trade().await.unwrap(), expected);
}
