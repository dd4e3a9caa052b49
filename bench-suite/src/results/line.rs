//! A record as a line of JSON. A census writes hundreds of millions, and serde's care over every key
//! took a third of its time, so keys and numbers are written directly.

mod value;

use serde::Serialize;
use value::{Json, Seconds, TermText, Value};

use super::{Record, Verdict};

/// Appends `value` as one line.
pub fn push_line(out: &mut Vec<u8>, value: &impl Serialize) {
    Json(value).write(out);
    out.push(b'\n');
}

/// Writes each field that has a value. Naming them all in a pattern lets none be forgotten.
macro_rules! fields {
    ($out:ident, $record:expr, $($field:ident => $value:expr,)*) => {
        let Record { name, $($field),* } = $record;
        $out.extend_from_slice(br#"{"name":"#);
        name.as_str().write($out);
        $(if let Some(value) = $value {
            $out.extend_from_slice(concat!(",\"", stringify!($field), "\":").as_bytes());
            value.write($out);
        })*
        $out.extend_from_slice(b"}\n");
    };
}

impl Record {
    pub fn push_line(&self, out: &mut Vec<u8>) {
        if let Verdict::Normal { term } = &self.result {
            // A long one must not be moved as the line grows.
            out.reserve(term.len() + memchr::memchr_iter(b'\\', term.as_bytes()).count() + 4096);
        }
        fields!(out, self,
            machine => Some(machine),
            size => size,
            depth => depth,
            result => Some(result),
            diverges => diverges.then_some(Json(true)),
            steps => steps,
            transitions => transitions,
            peak_cells => peak_cells,
            peak_bits => peak_bits,
            total_bits => total_bits,
            peak_bytes => peak_bytes,
            code_bytes => code_bytes,
            max_memory => max_memory,
            seconds => seconds.map(Seconds),
            exchange_timed => exchange_timed.then_some(Json(true)),
            spread => spread.map(Json),
            samples => (!samples.is_empty()).then_some(Json(samples)),
            predicted => predicted.then_some(Json(true)),
            estimated => estimated.then_some(Json(true)),
            own_steps => own_steps,
            bindings => bindings,
            sampled_positions => sampled_positions,
            family => family.as_deref(),
            parameter => parameter.map(u64::from),
            fix => fix.as_deref(),
            output => output.as_deref(),
            encoding => encoding.as_deref(),
            halt => halt.as_deref(),
            accepted => accepted.map(Json),
            turing_steps => turing_steps,
            turing_cells => turing_cells,
            partial => partial.as_deref(),
            as_expected => as_expected.map(Json),
            disagrees_with => disagrees_with.as_deref(),
            index => index,
            digest => digest,
            term => term.as_deref().map(TermText),
            free => free.as_ref().map(Json),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_field_is_written_as_it_is_read() {
        let line = concat!(
            r#"{"name":"a \"λ\"\n\\","machine":"iam-predict","size":7,"depth":0,"result":{"kind":"free","name":"x","args":2},"diverges":true,"#,
            r#""steps":"9007199254740993","transitions":{"dot1":9007199254740992,"var":3},"peak_cells":"100000000000000000000","#,
            r#""peak_bits":70,"total_bits":"9007199254740994","peak_bytes":96,"code_bytes":56,"max_memory":64,"seconds":4.1e-7,"exchange_timed":true,"spread":0.5,"samples":[0.25,0.75],"predicted":true,"estimated":true,"own_steps":12,"bindings":3,"#,
            r#""sampled_positions":2,"family":"f","parameter":4,"fix":"curry","output":"01","#,
            r#""encoding":"log","halt":"q","accepted":true,"turing_steps":5,"turing_cells":2,"partial":"f _","as_expected":false,"disagrees_with":"kam","index":10,"#,
            r#""digest":"00ff00000000a001","term":"\\x. x","free":["y"]}"#,
            "\n"
        );
        let mut written = Vec::new();
        serde_json::from_str::<Record>(line).unwrap().push_line(&mut written);
        assert_eq!(String::from_utf8(written).unwrap(), line);
    }
}
