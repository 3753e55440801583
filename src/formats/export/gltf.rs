//! glTF 2.0: one coloured mesh in metres, centred, with x east, y up and z south.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use gltf_json::accessor::{ComponentType, GenericComponentType, Type};
use gltf_json::buffer::{Target, View};
use gltf_json::material::{PbrMetallicRoughness, StrengthFactor};
use gltf_json::mesh::{Mode, Primitive, Semantic};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Accessor, Buffer, Index, Material, Node, Root, Scene};

use super::format::{Format, ModelOptions};
use super::mesh::Mesh;
use super::surface::Surface;
use crate::formats::terrain::Notice;

/// Two million triangles, which most viewers still turn smoothly.
const MAX_SIDE_CELLS: usize = 1024;

pub(super) const BINARY_FORMAT: Format = Format {
    extensions: &["glb"],
    label: "glTF model, binary",
    uses_exaggeration: true,
    uses_print_size: false,
    encode: |out, surface, options| encode(out, surface, options, Container::Binary),
    crs_sidecar: None,
};

pub(super) const TEXT_FORMAT: Format = Format {
    extensions: &["gltf"],
    label: "glTF model, text",
    encode: |out, surface, options| encode(out, surface, options, Container::Text),
    ..BINARY_FORMAT
};

#[derive(Clone, Copy, PartialEq)]
enum Container {
    /// GLB: a header, a JSON chunk and a binary chunk.
    Binary,
    /// JSON, with the buffer as a data URI.
    Text,
}

fn encode(out: impl Write, surface: &Surface, options: ModelOptions, container: Container) -> io::Result<Vec<Notice>> {
    let (mesh, notices) = Mesh::of(surface, MAX_SIDE_CELLS, options.exaggeration);
    write_mesh(out, &mesh, container)?;
    Ok(notices)
}

fn write_mesh(mut out: impl Write, mesh: &Mesh, container: Container) -> io::Result<()> {
    let mut document = DocumentBuilder::default();
    let primitive = document.add_primitive(mesh);
    let DocumentBuilder { mut root, data } = document;
    let mesh =
        gltf_json::Mesh { primitives: vec![primitive], weights: None, extensions: None, extras: Default::default() };
    let mesh = Some(root.push(mesh));
    let nodes = vec![root.push(Node { mesh, ..Node::default() })];
    root.scene = Some(root.push(Scene { nodes, extensions: None, extras: Default::default() }));
    root.asset.generator = Some("Barchan".to_owned());
    let uri = (container == Container::Text)
        .then(|| format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(&data)));
    root.push(Buffer { byte_length: data.len().into(), uri, extensions: None, extras: Default::default() });
    let mut json = root.to_vec()?;
    if container == Container::Text {
        return out.write_all(&json);
    }
    json.resize(json.len().next_multiple_of(4), b' ');
    let le_u32 = |number: usize| (number as u32).to_le_bytes();
    let total_bytes = le_u32(28 + json.len() + data.len());
    let parts: [&[u8]; 9] =
        [b"glTF", &le_u32(2), &total_bytes, &le_u32(json.len()), b"JSON", &json, &le_u32(data.len()), b"BIN\0", &data];
    parts.into_iter().try_for_each(|part| out.write_all(part))
}

#[derive(Default)]
struct DocumentBuilder {
    root: Root,
    data: Vec<u8>,
}

impl DocumentBuilder {
    fn add_primitive(&mut self, mesh: &Mesh) -> Primitive {
        let (vertices, [east_m, north_m]) = (0..mesh.heights_m.cells().len(), mesh.extent_m());
        let to_gltf_axes = |[east, north, up]: [f64; 3]| [east as f32, up as f32, -north as f32];
        let centred = |[east, north, up]: [f64; 3]| to_gltf_axes([east - east_m / 2.0, north - north_m / 2.0, up]);
        let points = vertices.clone().map(|vertex| centred(mesh.position_m(vertex)));
        let bound = |pick: fn(f32, f32) -> f32| {
            let corner = points.clone().reduce(|a, b| [0, 1, 2].map(|axis| pick(a[axis], b[axis])));
            corner.map(|corner| corner.to_vec().into())
        };
        let positions =
            self.add_accessor(Type::Vec3, ComponentType::F32, points.clone().flatten().map(f32::to_le_bytes));
        let accessor = &mut self.root.accessors[positions.value()];
        (accessor.min, accessor.max) = (bound(f32::min), bound(f32::max));
        let normals = vertices.flat_map(|vertex| to_gltf_axes(mesh.normal(vertex))).map(f32::to_le_bytes);
        let normals = self.add_accessor(Type::Vec3, ComponentType::F32, normals);
        let linear_levels: [u8; 256] =
            std::array::from_fn(|level| (255.0 * srgb_to_linear(level as f32 / 255.0)).round() as u8);
        let colours = mesh.colours.cells().iter().map(|rgb| rgb.map(|level| linear_levels[usize::from(level)]));
        let colours = self.add_accessor(Type::Vec4, ComponentType::U8, colours.map(|[r, g, b]| [r, g, b, 255]));
        let corners = (0..mesh.triangle_count()).flat_map(|index| mesh.triangle(index));
        let indices =
            self.add_accessor(Type::Scalar, ComponentType::U32, corners.map(|vertex| (vertex as u32).to_le_bytes()));
        let matte = PbrMetallicRoughness { metallic_factor: StrengthFactor(0.0), ..PbrMetallicRoughness::default() };
        let material = Material { pbr_metallic_roughness: matte, double_sided: true, ..Material::default() };
        let attributes =
            [(Semantic::Positions, positions), (Semantic::Normals, normals), (Semantic::Colors(0), colours)];
        Primitive {
            attributes: attributes.into_iter().map(|(semantic, accessor)| (Valid(semantic), accessor)).collect(),
            indices: Some(indices),
            material: Some(self.root.push(material)),
            mode: Valid(Mode::Triangles),
            targets: None,
            extensions: None,
            extras: Default::default(),
        }
    }

    fn add_accessor(
        &mut self,
        shape: Type,
        component: ComponentType,
        words: impl Iterator<Item = [u8; 4]>,
    ) -> Index<Accessor> {
        let start = self.data.len();
        words.for_each(|word| self.data.extend(word));
        let bytes = self.data.len() - start;
        let view = self.root.push(View {
            buffer: Index::new(0),
            byte_length: bytes.into(),
            byte_offset: Some(start.into()),
            byte_stride: None,
            target: Some(Valid(if shape == Type::Scalar { Target::ElementArrayBuffer } else { Target::ArrayBuffer })),
            extensions: None,
            extras: Default::default(),
        });
        self.root.push(Accessor {
            buffer_view: Some(view),
            byte_offset: None,
            count: (bytes / component.size() / shape.multiplicity()).into(),
            component_type: Valid(GenericComponentType(component)),
            type_: Valid(shape),
            normalized: component == ComponentType::U8,
            min: None,
            max: None,
            sparse: None,
            extensions: None,
            extras: Default::default(),
        })
    }
}

/// glTF's vertex colours are linear, not sRGB.
fn srgb_to_linear(level: f32) -> f32 {
    if level <= 0.04045 { level / 12.92 } else { ((level + 0.055) / 1.055).powf(2.4) }
}
