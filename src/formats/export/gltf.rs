//! glTF 2.0: one coloured mesh in metres, centred, with x east, y up and z south.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use gltf_json::accessor::{ComponentType, GenericComponentType, Type};
use gltf_json::buffer::{Target, View};
use gltf_json::material::{PbrMetallicRoughness, StrengthFactor};
use gltf_json::mesh::{Mode, Primitive, Semantic};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Accessor, Buffer, Index, Material, Node, Root, Scene};

use super::mesh::Mesh;

/// Two million triangles, which most viewers still turn smoothly.
pub(super) const MAX_SIDE_CELLS: usize = 1024;

pub(super) fn encode(out: &mut impl Write, mesh: &Mesh, is_binary: bool) -> io::Result<()> {
    let mut model = Model::default();
    let primitive = model.primitive(mesh);
    let Model { mut root, data } = model;
    let mesh =
        gltf_json::Mesh { primitives: vec![primitive], weights: None, extensions: None, extras: Default::default() };
    let mesh = Some(root.push(mesh));
    let nodes = vec![root.push(Node { mesh, ..Node::default() })];
    root.scene = Some(root.push(Scene { nodes, extensions: None, extras: Default::default() }));
    root.asset.generator = Some("Barchan".to_owned());
    let uri = (!is_binary).then(|| format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(&data)));
    root.push(Buffer { byte_length: data.len().into(), uri, extensions: None, extras: Default::default() });
    let mut json = root.to_vec()?;
    if !is_binary {
        return out.write_all(&json);
    }
    json.resize(json.len().next_multiple_of(4), b' ');
    let word = |number: usize| (number as u32).to_le_bytes();
    let total = word(28 + json.len() + data.len());
    let parts: [&[u8]; 9] =
        [b"glTF", &word(2), &total, &word(json.len()), b"JSON", &json, &word(data.len()), b"BIN\0", &data];
    parts.into_iter().try_for_each(|part| out.write_all(part))
}

#[derive(Default)]
struct Model {
    root: Root,
    data: Vec<u8>,
}

impl Model {
    fn primitive(&mut self, mesh: &Mesh) -> Primitive {
        let (vertices, [east_m, north_m]) = (0..mesh.heights_m.cells().len(), mesh.extent_m());
        let turned = |[east, north, up]: [f64; 3]| [east as f32, up as f32, -north as f32];
        let centred = |[east, north, up]: [f64; 3]| turned([east - east_m / 2.0, north - north_m / 2.0, up]);
        let points = vertices.clone().map(|vertex| centred(mesh.position_m(vertex)));
        let bound = |pick: fn(f32, f32) -> f32| {
            let corner = points.clone().reduce(|a, b| [0, 1, 2].map(|axis| pick(a[axis], b[axis])));
            corner.map(|corner| corner.to_vec().into())
        };
        let positions = self.accessor(Type::Vec3, ComponentType::F32, points.clone().flatten().map(f32::to_le_bytes));
        let accessor = &mut self.root.accessors[positions.value()];
        (accessor.min, accessor.max) = (bound(f32::min), bound(f32::max));
        let normals = vertices.flat_map(|vertex| turned(mesh.normal(vertex))).map(f32::to_le_bytes);
        let normals = self.accessor(Type::Vec3, ComponentType::F32, normals);
        let light: [u8; 256] = std::array::from_fn(|level| (255.0 * linear(level as f32 / 255.0)).round() as u8);
        let colours = mesh.colours.cells().iter().map(|rgb| rgb.map(|level| light[usize::from(level)]));
        let colours = self.accessor(Type::Vec4, ComponentType::U8, colours.map(|[r, g, b]| [r, g, b, 255]));
        let corners = (0..mesh.triangle_count()).flat_map(|index| mesh.triangle(index));
        let indices =
            self.accessor(Type::Scalar, ComponentType::U32, corners.map(|vertex| (vertex as u32).to_le_bytes()));
        let matt = PbrMetallicRoughness { metallic_factor: StrengthFactor(0.0), ..PbrMetallicRoughness::default() };
        let material = Material { pbr_metallic_roughness: matt, double_sided: true, ..Material::default() };
        let attributes =
            [(Semantic::Positions, positions), (Semantic::Normals, normals), (Semantic::Colors(0), colours)];
        Primitive {
            attributes: attributes.into_iter().map(|(meaning, accessor)| (Valid(meaning), accessor)).collect(),
            indices: Some(indices),
            material: Some(self.root.push(material)),
            mode: Valid(Mode::Triangles),
            targets: None,
            extensions: None,
            extras: Default::default(),
        }
    }

    fn accessor(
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

/// glTF's vertex colours are amounts of light, not sRGB levels.
fn linear(level: f32) -> f32 {
    if level <= 0.04045 { level / 12.92 } else { ((level + 0.055) / 1.055).powf(2.4) }
}
