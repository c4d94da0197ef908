//! `strandline mesh`: the filaments of the first mesh.

use super::job::{self, Job};
use crate::arguments::JobArgs;
use crate::case::Model;
use crate::failure::{Result, Status};
use crate::output::{FORMAT, Report, Table, printable};
use serde::Serialize;

/// Show the filaments that a case is divided into
#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  strandline mesh --example sector-cable -o mesh.svg")]
pub struct Arguments {
    #[command(flatten)]
    job: JobArgs,
}

#[derive(Serialize)]
pub struct MeshReport<'a> {
    format: u32,
    name: &'a str,
    #[serde(flatten)]
    job: Job,
    /// The cells, and a polar grid over each part made of shells.
    tiles: Vec<Tile<'a>>,
    #[serde(skip)]
    model: &'a Model,
}

#[derive(Serialize)]
struct Tile<'a> {
    conductor: &'a str,
    layer: &'a str,
    centre_m: [f64; 2],
    area_m2: f64,
    outline_m: Vec<[f64; 2]>,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    arguments.job.output.check::<MeshReport<'_>>()?;
    let model = arguments.job.case.load()?.model()?;
    let job = Job::new(&model, &arguments.job.frequencies.or_from(&model)?, &arguments.job.solver.start()?)?;
    arguments.job.output.emit(&MeshReport::new(&model, job))?;
    Ok(Status::Done)
}

impl<'a> MeshReport<'a> {
    fn new(model: &'a Model, job: Job) -> Self {
        let section = &model.case.section;
        let tiles = job.preview.filaments().into_iter().map(|filament| {
            let group = section.group_of(filament.part);
            Tile {
                conductor: &section.conductors()[group.conductor].name,
                layer: &group.name,
                centre_m: filament.centre.into(),
                area_m2: filament.area,
                outline_m: filament.outline.into_iter().map(Into::into).collect(),
            }
        });
        Self { format: FORMAT, name: &model.name, tiles: tiles.collect(), job, model }
    }
}

impl Report for MeshReport<'_> {
    const FILES: &'static [&'static str] = &["svg"];

    fn text(&self) -> String {
        format!("{}\n{}", printable(self.name), self.job.text())
    }

    fn csv(&self) -> Table {
        let mut table = Table::new(["conductor", "layer", "x_m", "y_m", "area_m2"]);
        for tile in &self.tiles {
            let [x, y] = tile.centre_m;
            table.push([tile.conductor.into(), tile.layer.into(), x.into(), y.into(), tile.area_m2.into()]);
        }
        table
    }

    fn warnings(&self) -> &[String] {
        &self.job.warnings
    }

    fn file(&self, _ending: &str) -> Result<Vec<u8>> {
        let preview = &self.job.preview;
        let title = job::filaments(preview.cells, preview.shells);
        Ok(crate::pictures::mesh(&self.model.case, &preview.filaments(), title)
            .file(self.name, 0)
            .into_bytes())
    }
}
