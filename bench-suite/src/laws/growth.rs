//! How fast a cost grows in the end: as `lead · nᵈᵉᵍʳᵉᵉ · (log n)ˡᵒᵍˢ · baseⁿ`, or so on another scale.

use std::cmp::Ordering;

use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Class {
    Constant,
    Logarithmic,
    Polynomial,
    Exponential,
    Superexponential,
    Unclear,
}

impl Class {
    pub fn name(self) -> &'static str {
        ["constant", "logarithmic", "polynomial", "exponential", "superexponential", "unclear"][self as usize]
    }
}

/// A number, and how far from it the truth may lie.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Roughly {
    pub value: f64,
    pub doubt: f64,
}

impl Roughly {
    pub fn exactly(value: f64) -> Self {
        Self { value, doubt: 0.0 }
    }

    /// Equal unless the two lie further apart than twice their doubts.
    pub fn order(self, other: Self) -> Ordering {
        let apart = (self.value - other.value).abs() > 2.0 * (self.doubt + other.doubt) + 1e-9;
        if apart { self.value.total_cmp(&other.value) } else { Ordering::Equal }
    }

    /// The whole numbers that it lies between, if not even its units are sure.
    pub fn between(self) -> Option<(f64, f64)> {
        let is_sure = self.doubt <= 0.05 || (self.value - self.value.round()).abs() + self.doubt <= 0.4;
        (!is_sure).then(|| ((self.value - self.doubt).floor(), (self.value + self.doubt).ceil()))
    }

    /// In the digits that hold, if its units do.
    pub fn rounded(self) -> Option<f64> {
        self.digits(2).parse().ok().filter(|_| self.between().is_none())
    }

    /// With only the digits that the doubt leaves standing, and at most `most` decimals.
    pub fn digits(self, most: i32) -> String {
        let decimals = ((0.5 / self.doubt).log10().floor() as i32).min(most);
        let unit = 10f64.powi(-decimals);
        format!("{:.*}", decimals.max(0) as usize, (self.value / unit).round() * unit)
    }
}

/// What a growth is of. All but the first are superexponential.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scale {
    #[default]
    Cost,
    /// The cost divided by n!.
    OverFactorial,
    /// The cost's logarithm.
    Logarithm,
    /// Nothing: it is only known to be superexponential.
    Unknown,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Growth {
    pub scale: Scale,
    /// The natural logarithm of the base.
    pub rate: Roughly,
    pub degree: Roughly,
    pub logs: u32,
    /// The natural logarithm of the leading coefficient, where a law has one that does not oscillate.
    pub lead: Option<Roughly>,
}

impl Growth {
    pub fn class(&self) -> Class {
        if self.scale != Scale::Cost {
            Class::Superexponential
        } else if self.rate.value > 0.0 {
            Class::Exponential
        } else if self.degree.value > 0.0 {
            Class::Polynomial
        } else if self.logs > 0 {
            Class::Logarithmic
        } else {
            Class::Constant
        }
    }

    /// The growth of a superexponential cost's logarithm, if it is known.
    pub fn of_logarithm(&self) -> Option<Self> {
        match self.scale {
            Scale::Cost | Scale::Unknown => None,
            Scale::OverFactorial => Some(Self { degree: Roughly::exactly(1.0), logs: 1, ..Self::default() }),
            Scale::Logarithm => Some(Self { scale: Scale::Cost, ..*self }),
        }
    }

    /// Whether two are both superexponential, and can be compared by their logarithms alone.
    pub fn meets_in_logarithms(&self, other: &Self) -> bool {
        let scales = [self.scale, other.scale];
        !scales.contains(&Scale::Cost) && scales != [Scale::OverFactorial; 2]
    }

    /// `Equal` if neither can be shown to outgrow the other by more than a constant factor.
    pub fn order(&self, other: &Self) -> Ordering {
        if self.meets_in_logarithms(other) {
            return self
                .of_logarithm()
                .zip(other.of_logarithm())
                .map_or(Ordering::Equal, |(a, b)| a.order(&b));
        }
        let by_class = self.class().cmp(&other.class()).then(self.rate.order(other.rate));
        let sure_degrees = self.degree.doubt + other.degree.doubt == 0.0;
        let by_logs = if sure_degrees { self.logs.cmp(&other.logs) } else { Ordering::Equal };
        by_class.then(self.degree.order(other.degree)).then(by_logs)
    }

    /// For two that grow alike: the natural logarithm of the ratio of their leading terms.
    pub fn lead_ratio(&self, other: &Self) -> Option<f64> {
        let (ours, theirs) = self.lead.zip(other.lead)?;
        Some(if ours.order(theirs).is_eq() { 0.0 } else { ours.value - theirs.value })
    }

    /// By how much the natural logarithm rises between two sizes, if that can be said.
    pub fn rise(&self, from: f64, to: f64) -> Option<Roughly> {
        let (sizes, folds) = (to - from, (to / from).ln());
        let logs = f64::from(self.logs) * (to.ln() / from.ln()).ln();
        // The polynomial factor of a fitted exponential is unknown, and is taken to be small.
        let value = self.rate.value * sizes + self.degree.value * folds + logs;
        let doubt = self.rate.doubt * sizes + self.degree.doubt.min(1.0) * folds;
        (self.scale == Scale::Cost && value.is_finite()).then_some(Roughly { value, doubt })
    }

    /// The base, in the digits that hold.
    pub fn base(&self) -> String {
        let value = self.rate.value.exp();
        let most = 3 - (value - 1.0).log10().ceil() as i32;
        Roughly { value, doubt: value * self.rate.doubt }.digits(most.max(0))
    }
}
