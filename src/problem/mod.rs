#[derive(serde::Serialize, serde::Deserialize)]
pub struct GardenView;
